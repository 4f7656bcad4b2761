package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;

/**
 * Adds one amount to the first linear coefficient, as a rule the intercept, and to the likelihood's sliding parameter.
 * The posterior is a long ridge in that direction, along which no reference follows.
 */
final class SlideMove implements LogDensity {
    private static final double SLICE_WIDTH = 3;

    private final Posterior posterior;
    private final State state;
    private final State candidate;
    private final int which;

    SlideMove(Posterior posterior, State state) {
        this.posterior = posterior;
        this.state = state;
        candidate = state.newCandidate();
        Model model = state.model;
        which = model.layout.firstHyperparameter(model.layout.likelihood()) + model.likelihood.slidingParameter();
    }

    static boolean hasRidge(Model model) {
        return model.likelihood.slidingParameter() >= 0 && model.layout.size(0) > 0;
    }

    /** Makes a slice step, whose last evaluation is at the point that it returns. Every block is then out of date. */
    void move(RandomStream random) {
        SliceSampler.step(this, 0, SLICE_WIDTH, random);
        state.adopt(candidate);
    }

    @Override
    public double at(double amount) {
        double value = state.hyper.free[which] + amount;
        if (!state.hyper.allows(which, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        candidate.copyPosition(state);
        candidate.hyper.set(which, value);
        candidate.theta[0] += amount;
        return posterior.evaluateIfTame(candidate);
    }
}
