package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Moves the factors of one adaptive term's local weights, with the coefficients held. */
final class WeightSteps {
    private final State state;
    private final int term;
    private final RandomStream random;
    private final LocalWeights weights;

    /** By layer and factor, unit gamma draws of the shape of its conditional. */
    private final ContinuousSampler[][] conditionals;

    /** By layer, unit gamma draws of the shape of the sum of its factors, a priori. */
    private final ContinuousSampler[] sums;

    private final double[] energies;

    WeightSteps(State state, int term, RandomStream random) {
        this.state = state;
        this.term = term;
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
        state.energies(term, energies);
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
     * prior suggests and divides lambda by as much, so only lambda's prior and the ridge can object.
     */
    private void tradeWithLambda(int layer) {
        Model model = state.model;
        double[] factors = weights.factors[layer];
        double sum = 0;
        for (double factor : factors) {
            sum += factor;
        }
        double gain = sums[layer].sample() / (weights.prior.shape(layer) * sum);
        int scale = Scales.ofTerm(term);
        double lambda = state.scales.lambdas[term];
        double logLambda = state.scales.free[scale];
        double logGain = Kernels.log(gain);
        if (!state.scales.allows(scale, logLambda - logGain)) {
            return;
        }
        int first = model.first(term);
        double ridge = model.term(term).penalty().ridge()
                * Kernels.dot(state.theta, first, state.theta, first, model.size(term));
        double logRatio = model.prior().logPriorOfLogLambda(logLambda - logGain, lambda / gain)
                - model.prior().logPriorOfLogLambda(logLambda, lambda)
                + (energies.length - model.rank(term)) / 2.0 * logGain
                - (lambda / gain - lambda) * ridge / 2;
        if (random.accepts(logRatio)) {
            state.scales.set(scale, logLambda - logGain);
            for (int factor = 0; factor < factors.length; factor++) {
                factors[factor] *= gain;
            }
        }
    }
}
