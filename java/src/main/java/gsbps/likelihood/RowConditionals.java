package gsbps.likelihood;

import gsbps.family.RowBuffer;
import gsbps.math.Kernels;
import gsbps.math.SparseMatrix;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Work;

/**
 * Conditionals of a {@link RowLikelihood}. A coefficient touches only the rows under it, and the linear
 * predictor is updated in place, so a sweep over all coefficients costs O(rows).
 */
final class RowConditionals implements Likelihood.Conditionals {
    private static final int CHUNK = RowBuffer.CAPACITY;

    private final RowLikelihood likelihood;
    private final DesignMatrix design;
    private final SparseMatrix columns;
    private final RowBuffer buffer;
    private final Work work;
    private final double[] eta;

    /** Some entries of the selected column, from {@code gathered} on, with the data of their rows. */
    private final double[] entries = new double[CHUNK];

    private final double[] responses = new double[CHUNK];
    private final double[] weights = new double[CHUNK];
    private final double[] unmoved = new double[CHUNK];
    private int gathered;

    private double[] parameters = new double[0];
    private int column;
    private double step;
    private double slope;

    RowConditionals(RowLikelihood likelihood, RowBuffer buffer, Work work) {
        this.likelihood = likelihood;
        this.buffer = buffer;
        this.work = work;
        design = likelihood.design;
        columns = design.columns;
        eta = new double[design.rows()];
    }

    @Override
    public void moveTo(double[] theta) {
        design.predictAll(theta, eta, buffer.eta());
    }

    @Override
    public double given(double[] values) {
        work.addRows(eta.length, buffer.hasHugeCounts);
        double sum = 0;
        for (int chunk = 0; chunk < design.chunks(); chunk++) {
            double[] y = likelihood.responses[chunk];
            System.arraycopy(eta, design.firstRow(chunk), buffer.eta(), 0, y.length);
            buffer.select(y, likelihood.weights[chunk], y.length);
            sum += likelihood.family.evaluate(buffer, values, true);
        }
        return sum;
    }

    @Override
    public void select(int coefficient, double[] values) {
        column = coefficient;
        parameters = values;
        gathered = -1;
    }

    @Override
    public double at(double x) {
        step = x;
        slope = 0;
        double value = 0;
        for (int start = columns.starts[column]; start < columns.starts[column + 1]; start += CHUNK) {
            int count = load(start);
            value += likelihood.family.evaluate(buffer, parameters, true);
            slope += Kernels.dot(buffer.score(), 0, entries, 0, count);
        }
        return value;
    }

    @Override
    public double slope() {
        return slope;
    }

    @Override
    public double curvature() {
        double sum = 0;
        for (int start = columns.starts[column]; start < columns.starts[column + 1]; start += CHUNK) {
            int count = load(start);
            for (int i = 0; i < count; i++) {
                double curvature = likelihood.family.curvature(responses[i], weights[i], buffer.eta()[i], parameters);
                sum += curvature * entries[i] * entries[i];
            }
        }
        return sum;
    }

    @Override
    public void take(double x) {
        columns.addTo(column, x, eta, 0);
    }

    /** Puts the rows of some entries into the buffer, with the step applied; returns how many. */
    private int load(int start) {
        int count = Math.min(CHUNK, columns.starts[column + 1] - start);
        work.addRows(count, buffer.hasHugeCounts);
        if (gathered != start) {
            gather(start, count);
        }
        double[] moved = buffer.eta();
        for (int i = 0; i < count; i++) {
            moved[i] = unmoved[i] + step * entries[i];
        }
        buffer.select(responses, weights, count);
        return count;
    }

    private void gather(int start, int count) {
        for (int i = 0; i < count; i++) {
            int row = columns.columns[start + i];
            responses[i] = likelihood.responses[row / CHUNK][row % CHUNK];
            weights[i] = likelihood.weights[row / CHUNK][row % CHUNK];
            unmoved[i] = eta[row];
        }
        System.arraycopy(columns.values, start, entries, 0, count);
        gathered = start;
    }
}
