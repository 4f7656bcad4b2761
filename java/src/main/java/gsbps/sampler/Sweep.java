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
 * the smooth's coefficients and raising those that carry its level, which together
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
        double[] centring = model.term(term).centring();
        double share = centring.length == 0 ? 0 : centring[coefficient] / Kernels.sum(centring, 0, centring.length);
        selectConditional(term, coefficient, share);
        double step = model.family().isLogConcave()
                ? rejection.sample(conditional, 0, random)
                : draw(conditional, 0, SLICE_WIDTH / Math.sqrt(conditional.leastCurvature()));
        int first = model.first(term);
        state.theta[first + coefficient] += step;
        columns.addTo(eta, first + coefficient, step);
        if (share > 0) {
            columns.passLevel(term, share * step, state.theta);
        }
    }

    /** The conditional prior is that of Proposition 1, plus what it costs to pass a share of the step on. */
    private void selectConditional(int term, int coefficient, double share) {
        Penalty penalty = model.term(term).penalty();
        double lambda = state.scales.lambdas[term];
        double[] theta = state.theta;
        int first = model.first(term);
        double precision = penalty.diagonal(coefficient, state.weights[term].omega, lambda);
        double slope = -penalty.product(coefficient, theta, first, state.weights[term].omega, lambda);
        if (share > 0) {
            double own = lambda * penalty.ridge() + penalty.floor();
            precision += share * own * (share * penalty.size() - 2);
            slope += share * own * Kernels.sum(theta, first, penalty.size());
            Columns.Carrier carrier = columns.carrier(term);
            double[] amounts = carrier.amounts;
            double carriers = state.scales.lambdas[carrier.term]
                    * model.term(carrier.term).penalty().ridge();
            precision += share * share * carriers * Kernels.sumOfSquares(amounts, amounts.length);
            slope -= share * carriers * Kernels.dot(amounts, 0, theta, carrier.first, amounts.length);
        }
        conditional.select(first + coefficient, precision, slope, state.scales.parameters);
    }

    private double draw(LogDensity density, double current, double width) {
        return exact ? SliceSampler.step(density, current, width, random) : griddy.sample(density, current, random);
    }
}
