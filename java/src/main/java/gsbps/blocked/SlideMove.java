package gsbps.blocked;

import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;

/**
 * Adds one amount to the first linear coefficient, as a rule the intercept, and to the likelihood's sliding parameter.
 * The posterior is a long ridge in that direction, along which no reference follows.
 */
final class SlideMove extends PathMove {
    private static final double SLICE_WIDTH = 3;

    private final int which;

    SlideMove(Posterior posterior, State state) {
        super(posterior, state, SLICE_WIDTH);
        Model model = state.model;
        which = model.layout.firstHyperparameter(model.layout.likelihood()) + model.likelihood.slidingParameter();
    }

    static boolean hasRidge(Model model) {
        return model.likelihood.slidingParameter() >= 0 && model.layout.size(0) > 0;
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
