package gsbps.gibbs;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.LocalWeights;
import gsbps.posterior.State;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Moves the factors of one adaptive term's local weights, with the coefficients held. */
final class WeightSteps {
    private final State state;
    private final int lambda;
    private final int term;
    private final Hyperparameters trial;
    private final RandomStream random;
    private final LocalWeights weights;

    /** By layer and factor, unit gamma draws of the shape of its conditional. */
    private final ContinuousSampler[][] conditionals;

    /** By layer, unit gamma draws of the shape of the sum of its factors, a priori. */
    private final ContinuousSampler[] sums;

    private final double[] energies;

    WeightSteps(State state, int lambda, RandomStream random) {
        this.state = state;
        this.lambda = lambda;
        term = state.model.layout.owner(lambda);
        trial = new Hyperparameters(state.model);
        this.random = random;
        weights = state.weights[term];
        energies = new double[weights.omega.length];
        conditionals = new ContinuousSampler[weights.factors.length][];
        sums = new ContinuousSampler[conditionals.length];
        for (int layer = 0; layer < conditionals.length; layer++) {
            int[] starts = weights.starts[layer];
            double shape = weights.prior.shape(layer);
            conditionals[layer] = new ContinuousSampler[starts.length - 1];
            for (int factor = 0; factor < conditionals[layer].length; factor++) {
                conditionals[layer][factor] = random.gamma(shape + (starts[factor + 1] - starts[factor]) / 2.0);
            }
            sums[layer] = random.gamma(shape * conditionals[layer].length);
        }
    }

    void draw() {
        state.localEnergies(term, energies);
        for (int layer = conditionals.length - 1; layer >= 0; layer--) {
            for (int factor = 0; factor < conditionals[layer].length; factor++) {
                drawFactor(layer, factor);
            }
            tradeWithLambda(layer);
        }
        weights.multiply();
    }

    private void drawFactor(int layer, int factor) {
        int from = weights.starts[layer][factor];
        int to = weights.starts[layer][factor + 1];
        double old = weights.factors[layer][factor];
        double energy = 0;
        for (int i = from; i < to; i++) {
            energy += energies[i];
        }
        double drawn = conditionals[layer][factor].sample() / (weights.prior.shape(layer) + energy / old);
        weights.factors[layer][factor] = Math.max(drawn, LocalWeights.SMALLEST_FACTOR);
        for (int i = from; i < to; i++) {
            energies[i] *= weights.factors[layer][factor] / old;
        }
    }

    /**
     * The data tell only the products of lambda and the factors. This step rescales a layer as its
     * prior suggests and divides lambda by as much, so only lambda's prior and the other roots can object.
     */
    private void tradeWithLambda(int layer) {
        double[] factors = weights.factors[layer];
        double gain = sums[layer].sample() / (weights.prior.shape(layer) * Kernels.sum(factors, 0, factors.length));
        double logGain = Kernels.log(gain);
        double logLambda = state.hyper.free[lambda] - logGain;
        if (!state.hyper.allows(lambda, logLambda)) {
            return;
        }
        trial.copy(state.hyper);
        trial.set(lambda, logLambda);
        double logRatio = trial.logDensity() - state.hyper.logDensity() + energies.length / 2.0 * logGain;
        for (int root = 1; root < trial.weights(term).length; root++) {
            double change = trial.weights(term)[root] - state.hyper.weights(term)[root];
            logRatio -= change == 0 ? 0 : change * state.energy(term, root) / 2;
        }
        if (random.accepts(logRatio)) {
            state.hyper.copy(trial);
            for (int factor = 0; factor < factors.length; factor++) {
                factors[factor] *= gain;
            }
        }
    }
}
