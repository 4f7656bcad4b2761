package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.model.Penalty;
import gsbps.model.Prior;
import gsbps.univariate.TruncatedGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Draws of delta, lambda and the local weights from their gamma conditionals. */
final class ConjugateSteps {
    /** By term, as last drawn. */
    final double[] deltas;

    private final Model model;
    private final Prior prior;
    private final State state;
    private final ContinuousSampler deltaSampler;
    private final TruncatedGammaSampler[] lambdaSamplers;
    private final WeightSteps[] weightSteps;

    ConjugateSteps(State state, RandomStream random) {
        this.state = state;
        model = state.model;
        prior = model.prior();
        deltas = new double[model.termCount()];
        deltaSampler = random.gamma(prior.deltaConditionalShape());
        lambdaSamplers = new TruncatedGammaSampler[deltas.length];
        weightSteps = new WeightSteps[deltas.length];
        for (int term = 1; term < deltas.length; term++) {
            double shape = (model.rank(term) + prior.nu()) / 2;
            lambdaSamplers[term] = new TruncatedGammaSampler(shape, Prior.LARGEST_LAMBDA, random);
            weightSteps[term] = new WeightSteps(state, term, random);
        }
    }

    /** Steps 3 and 4 of the GSBPS algorithm, then the local weights. */
    void drawAll() {
        drawDeltas();
        for (int term = 1; term < deltas.length; term++) {
            Penalty penalty = model.term(term).penalty();
            double roughness = penalty.roughness(state.theta, model.first(term), state.weights[term].omega);
            double lambda = lambdaSamplers[term].sample((roughness + prior.nu() * deltas[term]) / 2);
            state.scales.setNatural(Scales.ofTerm(term), lambda);
            if (penalty.isAdaptive()) {
                weightSteps[term].draw();
                // That moved lambda with delta integrated out, so the old delta no longer goes with it.
                drawDelta(term);
            }
        }
    }

    void drawDeltas() {
        for (int term = 1; term < deltas.length; term++) {
            drawDelta(term);
        }
    }

    private void drawDelta(int term) {
        double rate = prior.deltaConditionalRate(state.scales.lambdas[term]);
        deltas[term] = Math.max(deltaSampler.sample() / rate, Double.MIN_NORMAL);
    }
}
