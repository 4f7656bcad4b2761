package gsbps.likelihood;

import gsbps.family.Distribution;
import gsbps.family.Family;
import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.Arrays;

/** A response with its family and weights. The arrays are shared, so leave them unchanged. */
public final class Observations {
    final Distribution distribution;
    final double[] response;
    final double[] weights;

    /** Checks the data; the weights may be empty. */
    public Observations(Distribution distribution, double[] response, double[] weights) {
        for (double y : Require.finite("The response", response)) {
            Require.that(distribution.supports(y), "The response", "possible in its family", y);
        }
        for (double weight : Require.finite("A weight", weights)) {
            Require.that(weight >= 0, "A weight", "0 or more", weight);
        }
        if (weights.length > 0) {
            Require.length("the weights", weights.length, response.length);
        }
        this.distribution = distribution;
        this.response = response;
        this.weights = weights;
    }

    /** Reads the name of a {@code family}, {@code y} and {@code weights}. */
    static Observations of(Inputs inputs) {
        Distribution distribution = Distribution.named(inputs.text("family")).configured(inputs);
        return new Observations(distribution, inputs.array("y"), inputs.array("weights"));
    }

    Family family() {
        if (distribution instanceof Family family) {
            return family;
        }
        throw new IllegalArgumentException("This family needs the DistributionalLikelihood.");
    }

    double weight(int row) {
        return weights.length == 0 ? 1 : weights[row];
    }

    /** Returns the rows of positive weight. */
    int[] informativeRows() {
        int[] rows = new int[response.length];
        int count = 0;
        for (int row = 0; row < response.length; row++) {
            if (weight(row) > 0) {
                rows[count++] = row;
            }
        }
        return Arrays.copyOf(rows, Require.atLeast("The number of rows of positive weight", count, 1));
    }
}
