package gsbps.family;

import gsbps.testing.Densities;
import java.util.Arrays;

/** One row of data under a family, as functions of its linear predictor. */
final class Row {
    private final Family family;
    private final double[] y;
    private final double[] weight;
    private final double[] parameters;
    private final RowBuffer rows;

    Row(Family family, double y, double weight, double[] parameters, double largestCount) {
        this.family = family;
        this.y = new double[] {y};
        this.weight = new double[] {weight};
        this.parameters = parameters;
        rows = new RowBuffer(largestCount);
        rows.select(this.y, this.weight, 1);
    }

    double value(double eta) {
        rows.eta()[0] = eta;
        return family.evaluate(rows, parameters, true);
    }

    double score(double eta) {
        rows.eta()[0] = eta;
        family.evaluate(rows, parameters, false);
        return rows.score()[0];
    }

    double curvature(double eta) {
        return family.curvature(y[0], weight[0], eta, parameters);
    }

    double normaliser() {
        return family.normaliser(y, weight).at(parameters);
    }

    /** Must depend on neither the predictor nor the parameters. */
    double gapToOracle(String name, double eta) {
        return value(eta) + normaliser() - Densities.logLikelihood(name, y[0], weight[0], eta, parameters);
    }

    /** Newton's method, from the starting value. */
    double mode() {
        double eta = family.start(y[0], weight[0]);
        for (int step = 0; step < 10; step++) {
            eta += score(eta) / curvature(eta);
        }
        return eta;
    }

    double spread() {
        return 1 / Math.sqrt(curvature(mode()));
    }

    @Override
    public String toString() {
        return "y = " + y[0] + ", weight " + weight[0] + ", parameters " + Arrays.toString(parameters);
    }
}
