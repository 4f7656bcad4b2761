package gsbps.sampler;

import gsbps.math.Cancellation;
import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.model.Columns;
import gsbps.model.Model;
import gsbps.model.Penalty;
import gsbps.univariate.AdaptiveRejectionSampler;
import gsbps.univariate.GriddySampler;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;

/**
 * Steps 6 to 20 of the GSBPS algorithm: each coefficient, then each of the family's parameters, from
 * its conditional posterior. The linear predictor is updated in place, so a sweep costs O(rows).
 *
 * <p>A coefficient of a centred smooth cannot move alone. Its step is balanced by lowering all of
 * the smooth's coefficients and raising the linear terms that carry its level, which together
 * change no row; so only the rows under one B-spline are touched, as in the paper.
 */
final class Sweep implements LogDensity {
    /** A slice's first width, in standard deviations of a conditional prior, which are too wide. */
    private static final double SLICE_WIDTH = 2;

    private final Model model;
    private final Posterior posterior;
    private final Columns columns;
    private final State state;
    private final RandomStream random;
    private final AdaptiveRejectionSampler rejection;
    private final GriddySampler griddy;
    private final boolean exact;
    private final double[] eta;
    private final Conditional conditional;
    private final Scales trial;
    private int movingScale;

    /** With {@code exact}, slice steps stand in for Griddy-Gibbs, which only approximates. */
    Sweep(Plan plan, Posterior posterior, State state, RandomStream random, boolean exact) {
        model = plan.model;
        columns = plan.columns;
        this.posterior = posterior;
        this.state = state;
        this.random = random;
        this.exact = exact;
        rejection = plan.control.newRejectionSampler();
        griddy = plan.control.newGriddySampler();
        eta = new double[model.rows()];
        conditional = new Conditional(posterior, columns, eta);
        trial = new Scales(model);
    }

    /** Moves the state, whose log density and gradient are then out of date. */
    void run() {
        posterior.predict(state.theta, eta);
        for (int term = 0; term < model.termCount(); term++) {
            for (int coefficient = 0; coefficient < model.size(term); coefficient++) {
                Cancellation.check();
                moveCoefficient(term, coefficient);
            }
        }
        moveParameters();
    }

    /** Moves only the family's parameters, with the same effect on the state. */
    void runParameters() {
        posterior.predict(state.theta, eta);
        moveParameters();
    }

    private void moveParameters() {
        for (movingScale = trial.firstParameter(); movingScale < trial.free.length; movingScale++) {
            trial.copy(state.scales);
            state.scales.set(movingScale, draw(this, state.scales.free[movingScale], 1));
        }
    }

    /** The log posterior of the family's parameter that is being moved. */
    @Override
    public double at(double free) {
        if (!trial.allows(movingScale, free)) {
            return Double.NEGATIVE_INFINITY;
        }
        trial.set(movingScale, free);
        return posterior.givenPredictor(eta, trial);
    }

    private void moveCoefficient(int term, int coefficient) {
        selectConditional(term, coefficient);
        double step = model.family().isLogConcave()
                ? rejection.sample(conditional, 0, random)
                : draw(conditional, 0, SLICE_WIDTH / Math.sqrt(conditional.leastCurvature()));
        int first = model.first(term);
        state.theta[first + coefficient] += step;
        columns.addTo(eta, first + coefficient, step);
        if (model.term(term).isCentred()) {
            columns.passLevel(term, step / model.size(term), state.theta);
        }
    }

    /** The conditional prior is that of Proposition 1, plus what the balancing moves add. */
    private void selectConditional(int term, int coefficient) {
        Penalty penalty = model.term(term).penalty();
        double lambda = state.scales.lambdas[term];
        int first = model.first(term);
        double precision = lambda * penalty.diagonal(coefficient, state.weights[term].omega);
        double slope = -lambda * penalty.product(coefficient, state.theta, first, state.weights[term].omega);
        if (model.term(term).isCentred()) {
            double[] level = columns.level(term);
            double share = 1.0 / penalty.size();
            double tau = model.prior().tau();
            precision += share * (tau * share * Kernels.sumOfSquares(level, level.length) - lambda * penalty.ridge());
            slope -= share * tau * Kernels.dot(level, 0, state.theta, 0, level.length);
        }
        conditional.select(first + coefficient, precision, slope, state.scales.parameters);
    }

    private double draw(LogDensity density, double current, double width) {
        return exact ? SliceSampler.step(density, current, width, random) : griddy.sample(density, current, random);
    }
}
