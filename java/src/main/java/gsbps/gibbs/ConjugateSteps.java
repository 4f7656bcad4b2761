package gsbps.gibbs;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.term.Precision;
import gsbps.term.Prior;
import gsbps.univariate.TruncatedGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Draws of delta, lambda and the local weights from their gamma conditionals. */
final class ConjugateSteps {
    private final Model model;
    private final Prior prior;
    private final State state;
    private final ContinuousSampler deltaSampler;

    /** By hyperparameter, for those that have one. */
    private final TruncatedGammaSampler[] lambdaSamplers;

    private final WeightSteps[] weightSteps;

    /** By term, room for its hyperparameters and for two sets of its roots' weights. */
    private final double[][] values;

    private final double[][] atOne;
    private final double[][] atZero;

    ConjugateSteps(State state, RandomStream random) {
        this.state = state;
        model = state.model;
        prior = model.prior;
        deltaSampler = random.gamma(prior.deltaConditionalShape());
        lambdaSamplers = new TruncatedGammaSampler[state.deltas.length];
        weightSteps = new WeightSteps[lambdaSamplers.length];
        for (int which = 0; which < lambdaSamplers.length; which++) {
            if (model.isConjugate(which)) {
                double shape = (model.rank(which) + prior.nu()) / 2;
                lambdaSamplers[which] = new TruncatedGammaSampler(shape, Prior.LARGEST_LAMBDA, random);
            }
            if (model.isAdaptive(which)) {
                weightSteps[which] = new WeightSteps(state, which, random);
            }
        }
        values = new double[model.termCount()][];
        atOne = new double[values.length][];
        atZero = new double[values.length][];
        for (int term = 0; term < values.length; term++) {
            values[term] = state.hyper.of(term).clone();
            atOne[term] = state.hyper.weights(term).clone();
            atZero[term] = atOne[term].clone();
        }
    }

    void drawDeltas() {
        for (int which = 0; which < state.deltas.length; which++) {
            renewDelta(which);
        }
    }

    /** Step 3, if the hyperparameter is a lambda. One that moved with delta integrated out needs this again. */
    void renewDelta(int which) {
        if (model.layout.isLambda(which)) {
            double rate = prior.deltaConditionalRate(state.hyper.natural(which));
            state.deltas[which] = Math.max(deltaSampler.sample() / rate, Double.MIN_NORMAL);
        }
    }

    /** Step 4, with the rank for the paper's K and a cut-off. Any local weights follow their lambda. */
    void drawLambdas() {
        for (int which = 0; which < lambdaSamplers.length; which++) {
            if (lambdaSamplers[which] != null) {
                double rate = (roughness(which) + prior.nu() * state.deltas[which]) / 2;
                state.hyper.setNatural(which, lambdaSamplers[which].sample(rate));
            }
            if (weightSteps[which] != null) {
                weightSteps[which].draw();
                renewDelta(which);
            }
        }
    }

    /** Returns theta' P theta, where P is the part of the precision that a lambda multiplies. */
    private double roughness(int which) {
        int term = model.layout.owner(which);
        Precision precision = model.term(term).precision();
        System.arraycopy(state.hyper.of(term), 0, values[term], 0, values[term].length);
        values[term][model.layout.withinOwner(which)] = 1;
        precision.weigh(values[term], atOne[term]);
        values[term][model.layout.withinOwner(which)] = 0;
        precision.weigh(values[term], atZero[term]);
        double sum = 0;
        for (int root = 0; root < atOne[term].length; root++) {
            double share = atOne[term][root] - atZero[term][root];
            sum += share == 0 ? 0 : share * state.energy(term, root);
        }
        return sum;
    }
}
