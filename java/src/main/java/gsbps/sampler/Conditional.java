package gsbps.sampler;

import gsbps.family.Family;
import gsbps.family.Rows;
import gsbps.math.Kernels;
import gsbps.model.Columns;
import gsbps.univariate.ConcaveLogDensity;

/**
 * The log posterior as a function of the step in one coefficient: a Gaussian conditional prior, and
 * the likelihood of the rows under that coefficient. It is concave if the family is.
 */
final class Conditional implements ConcaveLogDensity {
    private final Family family;
    private final Columns columns;
    private final Rows workspace;
    private final Work work;
    private final double[] eta;
    private final Columns.Stretch stretch = new Columns.Stretch();
    private double[] parameters = new double[0];
    private int from;
    private int to;
    private int gathered;
    private double priorPrecision;
    private double priorSlope;
    private double step;
    private double slope;

    Conditional(Posterior posterior, Columns columns, double[] eta) {
        family = posterior.model.family();
        workspace = posterior.workspace;
        work = posterior.work;
        this.columns = columns;
        this.eta = eta;
    }

    /** Turns to a column, given the precision of its conditional prior and that prior's slope at step 0. */
    void select(int column, double precision, double slopeAtZero, double[] familyParameters) {
        from = columns.start(column);
        to = columns.start(column + 1);
        gathered = -1;
        priorPrecision = precision;
        priorSlope = slopeAtZero;
        parameters = familyParameters;
    }

    @Override
    public double at(double x) {
        step = x;
        slope = priorSlope - priorPrecision * x;
        double value = x * (priorSlope - priorPrecision * x / 2);
        for (int start = from; start < to; start += Rows.CAPACITY) {
            int count = load(start);
            value += family.evaluate(workspace, parameters, true);
            slope += Kernels.dot(workspace.score(), 0, stretch.values, 0, count);
        }
        return value;
    }

    @Override
    public double slope() {
        return slope;
    }

    @Override
    public double curvature() {
        double sum = priorPrecision;
        for (int start = from; start < to; start += Rows.CAPACITY) {
            int count = load(start);
            for (int i = 0; i < count; i++) {
                double curvature = family.curvature(
                        stretch.response[i], stretch.weights[i], workspace.eta()[i], parameters);
                sum += curvature * stretch.values[i] * stretch.values[i];
            }
        }
        return sum;
    }

    @Override
    public double leastCurvature() {
        return priorPrecision;
    }

    /** Puts the rows of some entries into the workspace, with the step applied; returns how many. */
    private int load(int start) {
        int count = Math.min(Rows.CAPACITY, to - start);
        work.addRows(count);
        if (gathered != start) {
            columns.gather(start, count, eta, stretch);
            gathered = start;
        }
        double[] moved = workspace.eta();
        for (int i = 0; i < count; i++) {
            moved[i] = stretch.eta[i] + step * stretch.values[i];
        }
        workspace.select(stretch.response, stretch.weights, count);
        return count;
    }
}
