package gsbps.likelihood;

import gsbps.math.Kernels;
import gsbps.math.SparseMatrix;
import gsbps.model.Likelihood;
import java.util.Arrays;

/**
 * Conditionals of a {@link CompositeLikelihood}. A step in a coefficient changes the rows under it, and only the
 * run of observations from the first to the last that depend on those is evaluated.
 */
final class CompositeConditionals implements Likelihood.Conditionals {
    private final CompositeLikelihood likelihood;
    private final CompositeMeans means;

    /** By latent row and then by outer row, the first observation that it enters and the end of the last. */
    private final int[] firstObservations;

    private final int[] endObservations;

    /** The predictor under each entry of the selected column, before any step. */
    private final double[] unmoved;

    private double[] parameters = new double[0];
    private boolean isLatent;
    private SparseMatrix columns;
    private int column;
    private int from;
    private int to;

    CompositeConditionals(CompositeLikelihood likelihood, CompositeMeans means) {
        this.likelihood = likelihood;
        this.means = means;
        SparseMatrix composition = likelihood.composition;
        columns = likelihood.latent.columns;
        firstObservations = new int[means.eta.length + means.zeta.length];
        endObservations = new int[means.eta.length + means.zeta.length];
        Arrays.fill(firstObservations, composition.rows());
        for (int i = 0; i < composition.rows(); i++) {
            for (int at = composition.starts[i]; at < composition.starts[i + 1]; at++) {
                enters(composition.columns[at], i);
            }
            if (likelihood.outerRows[i] >= 0) {
                enters(means.eta.length + likelihood.outerRows[i], i);
            }
        }
        unmoved = new double[Math.max(means.eta.length, means.zeta.length)];
    }

    private void enters(int row, int observation) {
        firstObservations[row] = Math.min(firstObservations[row], observation);
        endObservations[row] = observation + 1;
    }

    @Override
    public void moveTo(double[] theta) {
        means.moveTo(theta);
    }

    @Override
    public double given(double[] values) {
        return means.logLikelihood(0, means.scores.length, values, true);
    }

    @Override
    public void select(int coefficient, double[] values) {
        parameters = values;
        column = coefficient;
        isLatent = coefficient < likelihood.latent.columns.rows();
        columns = (isLatent ? likelihood.latent : likelihood.outer).columns;
        from = means.scores.length;
        to = 0;
        for (int at = columns.starts[column]; at < columns.starts[column + 1]; at++) {
            int row = columns.columns[at];
            unmoved[at - columns.starts[column]] = isLatent ? means.eta[row] : means.zeta[row];
            from = Math.min(from, firstObservations[isLatent ? row : means.eta.length + row]);
            to = Math.max(to, endObservations[isLatent ? row : means.eta.length + row]);
        }
        from = Math.min(from, to);
    }

    @Override
    public double at(double step) {
        take(step);
        return means.logLikelihood(from, to, parameters, true);
    }

    /** A step replaces any that was tried before it. */
    @Override
    public void take(double step) {
        for (int at = columns.starts[column]; at < columns.starts[column + 1]; at++) {
            int row = columns.columns[at];
            double moved = unmoved[at - columns.starts[column]] + step * columns.values[at];
            if (isLatent) {
                means.eta[row] = moved;
                means.latentMeans[row] = Kernels.exp(moved);
            } else {
                means.zeta[row] = moved;
            }
        }
    }
}
