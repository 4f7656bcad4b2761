package gsbps.likelihood;

import gsbps.family.RowBuffer;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Work;
import java.util.Arrays;

/** A {@link RowLikelihood} on the rows of one term at a time. */
final class RowParts implements Likelihood.Parts {
    private static final int CHUNK = RowBuffer.CAPACITY;

    private final RowLikelihood likelihood;
    private final DesignMatrix design;
    private final RowBuffer buffer;
    private final Work work;

    /** By term, for those that were asked for. */
    private final int[][] rows;

    private final int[][] coefficients;

    /** The coefficients that give {@link #eta}. */
    private final double[] base;

    private final double[] eta;

    /** By row; all 0 between calls. */
    private final double[] changes;

    private final double[] responses = new double[CHUNK];
    private final double[] weights = new double[CHUNK];

    RowParts(RowLikelihood likelihood, int[] terms, RowBuffer buffer, Work work) {
        this.likelihood = likelihood;
        this.buffer = buffer;
        this.work = work;
        design = likelihood.design;
        rows = new int[Arrays.stream(terms).max().orElse(0) + 1][];
        coefficients = new int[rows.length][];
        for (int term : terms) {
            rows[term] = design.rowsOf(term);
            coefficients[term] = design.coefficientsOf(new int[] {term});
        }
        base = new double[design.columns.rows()];
        eta = new double[design.rows()];
        changes = new double[eta.length];
    }

    @Override
    public void moveTo(double[] theta) {
        work.addPass();
        System.arraycopy(theta, 0, base, 0, base.length);
        design.predictAll(theta, eta, buffer.eta());
    }

    @Override
    public double at(int term, double[] theta, double[] parameters) {
        addChanges(term, theta, changes);
        int[] own = rows[term];
        work.addRows(own.length, buffer.hasHugeCounts);
        double sum = 0;
        for (int from = 0; from < own.length; from += CHUNK) {
            int count = Math.min(CHUNK, own.length - from);
            for (int i = 0; i < count; i++) {
                int row = own[from + i];
                responses[i] = likelihood.responses[row / CHUNK][row % CHUNK];
                weights[i] = likelihood.weights[row / CHUNK][row % CHUNK];
                buffer.eta()[i] = eta[row] + changes[row];
                changes[row] = 0;
            }
            buffer.select(responses, weights, count);
            sum += likelihood.family.evaluate(buffer, parameters, true);
        }
        return sum;
    }

    @Override
    public void take(int term, double[] theta) {
        addChanges(term, theta, eta);
        for (int j : coefficients[term]) {
            base[j] = theta[j];
        }
    }

    private void addChanges(int term, double[] theta, double[] byRow) {
        for (int j : coefficients[term]) {
            if (theta[j] != base[j]) {
                design.columns.addTo(j, theta[j] - base[j], byRow, 0);
            }
        }
    }
}
