package gsbps.likelihood;

import gsbps.family.Link;
import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.Arrays;

/**
 * From a predictor under the user's link to that which a distribution takes. The mean of the standardised response
 * is the link's inverse of spread times the predictor, over a divisor.
 */
final class ChangedLink {
    private final Link own;
    private final Link wanted;
    private final double spread;
    private final double divisor;

    /** Reads the link's {@code name}, the {@code spread} and the {@code divisor}. */
    ChangedLink(Inputs inputs, Link own) {
        this.own = own;
        String name = inputs.text("name");
        wanted = Arrays.stream(Link.values())
                .filter(link -> link.name().equalsIgnoreCase(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("There is no link called " + name + "."));
        spread = Require.positive("The link's spread", inputs.number("spread"));
        divisor = Require.positive("The link's divisor", inputs.number("divisor"));
    }

    /**
     * Writes the distribution's linear predictors; returns whether every mean is possible.
     *
     * @param values the predictor's, which are overwritten with the derivatives
     */
    boolean apply(double[] values, double[] eta, int count) {
        boolean possible = true;
        for (int i = 0; i < count; i++) {
            double scaled = spread * values[i];
            double mean = wanted.mean(scaled);
            eta[i] = own.of(mean / divisor);
            values[i] = spread * wanted.slope(scaled, mean) / (divisor * own.slope(eta[i], mean / divisor));
            possible &= Double.isFinite(eta[i]);
        }
        return possible;
    }

    /** Returns the predictor that gives a linear predictor, or a value that is not finite if none does. */
    double invert(double eta) {
        return wanted.of(divisor * own.mean(eta)) / spread;
    }
}
