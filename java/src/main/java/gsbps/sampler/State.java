package gsbps.sampler;

import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.model.Penalty;
import java.nio.DoubleBuffer;

/**
 * A chain's position, with the log posterior and its gradient as last evaluated. Delta is no part
 * of it: both samplers draw delta afresh from lambda before they use or report it.
 */
final class State {
    final Model model;

    /** By term. */
    final LocalWeights[] weights;

    double[] theta;
    double[] gradient;
    Scales scales;
    double logDensity;

    State(Model model) {
        this(model, new LocalWeights[model.termCount()]);
        for (int term = 0; term < weights.length; term++) {
            weights[term] = new LocalWeights(model.term(term).penalty());
        }
    }

    private State(Model model, LocalWeights[] weights) {
        this.model = model;
        this.weights = weights;
        theta = new double[model.coefficients()];
        gradient = new double[theta.length];
        scales = new Scales(model);
    }

    /** Returns room for proposals, which shares this state's local weights. */
    State newCandidate() {
        return new State(model, weights);
    }

    void copyPosition(State other) {
        System.arraycopy(other.theta, 0, theta, 0, theta.length);
        scales.copy(other.scales);
    }

    /** Takes over an accepted candidate's values, leaving it the old arrays. */
    void adopt(State candidate) {
        double[] oldTheta = theta;
        double[] oldGradient = gradient;
        Scales oldScales = scales;
        theta = candidate.theta;
        gradient = candidate.gradient;
        scales = candidate.scales;
        logDensity = candidate.logDensity;
        candidate.theta = oldTheta;
        candidate.gradient = oldGradient;
        candidate.scales = oldScales;
    }

    /** Writes lambda omega difference^2 / 2 for each of a term's differences. */
    void energies(int term, double[] energies) {
        Penalty penalty = model.term(term).penalty();
        for (int i = 0; i < energies.length; i++) {
            double difference = penalty.difference(i, theta, model.first(term));
            energies[i] = scales.lambdas[term] * weights[term].omega[i] * difference * difference / 2;
        }
    }

    /** Writes a draw in the model's order, followed by the log posterior. */
    void report(double[] deltas, double[] draw) {
        System.arraycopy(theta, 0, draw, 0, theta.length);
        int at = theta.length;
        for (int term = 1; term < weights.length; term++) {
            draw[at++] = scales.lambdas[term];
            draw[at++] = deltas[term];
            if (weights[term].factors.length > 0) {
                System.arraycopy(weights[term].omega, 0, draw, at, weights[term].omega.length);
                at += weights[term].omega.length;
            }
        }
        for (double parameter : scales.parameters) {
            draw[at++] = parameter;
        }
        draw[at] = logPosterior();
    }

    /** Returns the log density with the local weights' own prior. */
    double logPosterior() {
        double sum = logDensity;
        for (LocalWeights local : weights) {
            sum += local.logPrior();
        }
        return sum;
    }

    /** Returns the coefficients, the scales and the factors of the local weights. */
    double[] save() {
        DoubleBuffer position = DoubleBuffer.allocate(savedLength()).put(theta).put(scales.free);
        for (LocalWeights local : weights) {
            for (double[] layer : local.factors) {
                position.put(layer);
            }
        }
        return position.array();
    }

    void load(double[] saved) {
        Require.length("a saved position", Require.finite("A saved position", saved).length, savedLength());
        DoubleBuffer position = DoubleBuffer.wrap(saved).get(theta);
        for (int scale = 0; scale < scales.free.length; scale++) {
            scales.set(scale, position.get());
        }
        for (LocalWeights local : weights) {
            for (double[] layer : local.factors) {
                position.get(layer);
            }
            local.multiply();
        }
    }

    private int savedLength() {
        int length = theta.length + scales.free.length;
        for (LocalWeights local : weights) {
            for (double[] layer : local.factors) {
                length += layer.length;
            }
        }
        return length;
    }
}
