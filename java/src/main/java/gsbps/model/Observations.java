package gsbps.model;

import gsbps.family.Family;
import gsbps.family.Rows;
import gsbps.math.Require;
import java.util.Arrays;

/** The response with its family, weights and offset. The arrays are shared, so leave them unchanged. */
public final class Observations {
    final Family family;
    final double[] response;
    final double[] weights;
    final double[] offset;

    /** Checks the data; the weights and the offset may be empty. */
    public Observations(Family family, double[] response, double[] weights, double[] offset) {
        for (double y : Require.finite("The response", response)) {
            Require.that(family.supports(y), "The response", "possible in its family", y);
        }
        for (double weight : Require.finite("A weight", weights)) {
            Require.that(weight >= 0, "A weight", "0 or more", weight);
        }
        if (weights.length > 0) {
            Require.length("the weights", weights.length, response.length);
        }
        if (offset.length > 0) {
            Require.length("the offset", offset.length, response.length);
        }
        this.family = family;
        this.response = response;
        this.weights = weights;
        this.offset = Require.finite("The offset", offset);
    }

    /** Returns the number of rows. */
    public int rows() {
        return response.length;
    }

    /** Returns each row's log likelihood, up to a term free of the predictor and the parameters. */
    public double[] logLikelihoods(double[] eta, double[] parameters) {
        Require.length("the linear predictor", eta.length, response.length);
        double[] values = new double[response.length];
        for (int row = 0; row < values.length; row++) {
            double[] y = {response[row]};
            double[] weight = {weight(row)};
            if (weight[0] > 0) {
                Rows rows = new Rows(Rows.countOf(y[0], weight[0]));
                rows.select(y, weight, 1);
                rows.eta()[0] = eta[row];
                values[row] = family.evaluate(rows, parameters, true)
                        + family.normaliser(y, weight).at(parameters);
            }
        }
        return values;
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
