package gsbps.likelihood;

import gsbps.family.RowBuffer;
import gsbps.math.Kernels;
import gsbps.math.SparseMatrix;
import gsbps.model.Work;
import java.util.Arrays;

/** The predictors and means of a {@link CompositeLikelihood} at one point, and the way back to a gradient. */
final class CompositeMeans {
    /** By latent row: eta, and its exponential. */
    final double[] eta;

    final double[] latentMeans;

    /** By outer row. */
    final double[] zeta;

    /** By observation, the derivative of its log likelihood by the log of its mean. */
    final double[] scores;

    private final CompositeLikelihood likelihood;
    private final SparseMatrix composition;
    private final Work work;
    private final RowBuffer buffer;
    private final double[] sums;
    private final double[] latentScores;
    private final double[] outerScores;
    private final double[] responses = new double[RowBuffer.CAPACITY];
    private final double[] weights = new double[RowBuffer.CAPACITY];

    CompositeMeans(CompositeLikelihood likelihood, Work work) {
        this.likelihood = likelihood;
        this.work = work;
        composition = likelihood.composition;
        buffer = new RowBuffer(likelihood.largestCount);
        eta = new double[likelihood.latent.rows()];
        latentMeans = new double[eta.length];
        latentScores = new double[eta.length];
        zeta = new double[likelihood.outer.rows()];
        outerScores = new double[zeta.length];
        scores = new double[composition.rows()];
        sums = new double[scores.length];
    }

    void moveTo(double[] theta) {
        likelihood.latent.predictAll(theta, eta, buffer.eta());
        Kernels.exp(eta, latentMeans, eta.length);
        likelihood.outer.predictAll(theta, zeta, buffer.eta());
    }

    /** Returns the log of an observation's mean, and keeps its sum for the gradient. */
    double link(int observation) {
        sums[observation] = Math.max(composition.dot(observation, latentMeans, 0), CompositeLikelihood.SMALLEST_SUM);
        int outerRow = likelihood.outerRows[observation];
        return (outerRow < 0 ? 0 : zeta[outerRow]) + Kernels.log(sums[observation]);
    }

    /** Sets the scores of a run of observations; the result is their log likelihood only if that is asked for. */
    double logLikelihood(int from, int to, double[] parameters, boolean withValue) {
        work.addRows(to - from + (composition.starts[to] - composition.starts[from]) / 3, buffer.hasHugeCounts);
        double[] links = buffer.eta();
        double value = 0;
        for (int first = from; first < to; first += RowBuffer.CAPACITY) {
            int count = Math.min(RowBuffer.CAPACITY, to - first);
            for (int i = 0; i < count; i++) {
                links[i] = link(first + i);
            }
            System.arraycopy(likelihood.response, first, responses, 0, count);
            System.arraycopy(likelihood.weights, first, weights, 0, count);
            buffer.select(responses, weights, count);
            value += likelihood.family.evaluate(buffer, parameters, withValue);
            System.arraycopy(buffer.score(), 0, scores, first, count);
        }
        return value;
    }

    /** Adds the gradient that the scores give. Each observation's {@link #link} must be up to date. */
    void addGradient(double[] gradient) {
        Arrays.fill(latentScores, 0);
        Arrays.fill(outerScores, 0);
        for (int i = 0; i < scores.length; i++) {
            composition.addTo(i, scores[i] / sums[i], latentScores, 0);
            if (likelihood.outerRows[i] >= 0) {
                outerScores[likelihood.outerRows[i]] += scores[i];
            }
        }
        for (int row = 0; row < latentScores.length; row++) {
            latentScores[row] *= latentMeans[row];
        }
        likelihood.latent.addAllGradients(latentScores, gradient, buffer.eta());
        likelihood.outer.addAllGradients(outerScores, gradient, buffer.eta());
    }
}
