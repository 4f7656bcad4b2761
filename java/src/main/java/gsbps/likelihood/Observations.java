package gsbps.likelihood;

import gsbps.family.Family;
import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.Arrays;

/** A response with its family and weights. The arrays are shared, so leave them unchanged. */
public final class Observations {
    final Family family;
    final double[] response;
    final double[] weights;

    /** Checks the data; the weights may be empty. */
    public Observations(Family family, double[] response, double[] weights) {
        for (double y : Require.finite("The response", response)) {
            Require.that(family.supports(y), "The response", "possible in its family", y);
        }
        for (double weight : Require.finite("A weight", weights)) {
            Require.that(weight >= 0, "A weight", "0 or more", weight);
        }
        if (weights.length > 0) {
            Require.length("the weights", weights.length, response.length);
        }
        this.family = family;
        this.response = response;
        this.weights = weights;
    }

    /** Reads the name of a {@code family}, {@code y} and {@code weights}. */
    static Observations of(Inputs inputs) {
        return new Observations(Family.named(inputs.text("family")), inputs.array("y"), inputs.array("weights"));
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
