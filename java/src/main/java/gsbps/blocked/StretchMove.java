package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import java.util.stream.IntStream;

/**
 * Multiplies all coefficients, and the spreads that their lambdas give them, by one factor. Binary data tell the sign
 * of a large predictor and hardly its size, so with a random effect for every row or few the posterior is long in
 * this direction, and no one Gaussian reference holds along it.
 */
final class StretchMove extends PathMove {
    private static final double SLICE_WIDTH = 0.7;

    private final int dimension;

    StretchMove(Posterior posterior, State state) {
        super(posterior, state, SLICE_WIDTH);
        Model model = state.model;
        dimension = IntStream.range(0, model.termCount())
                .map(term -> model.term(term).dimension())
                .sum();
    }

    @Override
    public double at(double logFactor) {
        candidate.copyPosition(state);
        for (int which = 0; which < state.hyper.free.length; which++) {
            if (state.model.layout.isLambda(which)) {
                double value = state.hyper.free[which] - 2 * logFactor;
                if (!state.hyper.allows(which, value)) {
                    return Double.NEGATIVE_INFINITY;
                }
                candidate.hyper.set(which, value);
            }
        }
        Kernels.addScaled(Math.expm1(logFactor), state.theta, candidate.theta, state.theta.length);
        return posterior.evaluateIfTame(candidate) + dimension * logFactor;
    }
}
