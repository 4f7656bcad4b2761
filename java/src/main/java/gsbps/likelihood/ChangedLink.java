package gsbps.likelihood;

import gsbps.family.Link;
import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.Arrays;
import java.util.List;

/**
 * From a predictor under the user's link to that which a distribution takes. The mean of the standardised response
 * is the link's inverse of spread times the predictor, over a divisor.
 */
final class ChangedLink {
    /** Where a link keeps a probability inside its limits, it stops this near to them, long before an underflow. */
    private static final double LEAST_CHANCE = 1e-100;

    private final Link own;
    private final Link wanted;
    private final double spread;
    private final double divisor;

    /** Whether the mean is a probability, and every predictor gives one. */
    private final boolean staysInside;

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
        staysInside = own == Link.LOGIT
                && divisor == 1
                && List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT).contains(wanted);
    }

    /**
     * Writes the distribution's linear predictors; returns whether every mean is possible.
     *
     * @param values the predictor's, which are overwritten with the derivatives
     */
    boolean apply(double[] values, double[] eta, int count) {
        if (staysInside) {
            toLogOdds(values, eta, count);
            return true;
        }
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

    /** A probability that rounds to 1 would be a wall that the model does not have. */
    private void toLogOdds(double[] values, double[] eta, int count) {
        for (int i = 0; i < count; i++) {
            double scaled = spread * values[i];
            double mean = wanted.mean(scaled);
            double rest = mean < 0.5 ? 1 - mean : wanted.rest(scaled);
            eta[i] = Kernels.log(Math.max(LEAST_CHANCE, mean) / Math.max(LEAST_CHANCE, rest));
            values[i] = Math.min(mean, rest) > LEAST_CHANCE ? spread * wanted.slope(scaled, mean) / (mean * rest) : 0;
        }
    }

    /** Returns the predictor that gives a linear predictor, or a value that is not finite if none does. */
    double invert(double eta) {
        return wanted.of(divisor * own.mean(eta)) / spread;
    }
}
