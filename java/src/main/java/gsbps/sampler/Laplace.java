package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.univariate.LogDensity;
import gsbps.univariate.Peak;
import java.util.Arrays;

/**
 * A point that moves over the scales' log marginal posterior, its height, with the coefficients
 * integrated out by Laplace's approximation. Trial points reuse the references of the last climb, so
 * that each costs one factorisation and one pass over the data.
 */
final class Laplace {
    /** Chains cross a shallower valley by their ordinary moves. */
    static final double VALLEY = 2;

    private static final int VALLEY_POINTS = 5;

    /** Scales wider than this are on a plateau, where a curvature says nothing. */
    private static final double WIDEST = 3;

    private static final double NARROWEST = 1e-6;

    /** Local weights make up for a change of their lambda, which so is wider than it looks with them held. */
    private static final double ADAPTIVE_WIDTH = 0.8;

    private static final int MOST_ROUNDS = 10;

    /** An ascent ends when a round gains less than this. */
    private static final double SMALLEST_GAIN = 0.2;

    private static final int[] NONE = {};

    final State state;
    private final State trial;
    private final Posterior posterior;
    private final Walker[] walkers;
    private final Moments moments;
    private final double[][] origins;

    /** By scale, the standard deviation at its last maximum. */
    private final double[] widths;

    private double height;
    private double logJacobian;
    private double trialLogJacobian;

    /** Starts from a state, which it then moves. */
    Laplace(Plan plan, Posterior posterior, State state) {
        this.state = state;
        this.posterior = posterior;
        trial = state.newCandidate();
        walkers = Walker.of(plan.blocks, posterior, state);
        moments = new Moments(posterior);
        origins = new double[walkers.length][];
        Arrays.setAll(origins, block -> plan.blocks.get(block).newVector());
        widths = new double[state.scales.free.length];
        Arrays.fill(widths, 1);
        climb();
    }

    double height() {
        return height;
    }

    /** Goes to a position from {@link State#save}. */
    void moveTo(double[] position) {
        state.load(position);
        climb();
    }

    /**
     * Adds to one log(lambda), and returns the effective degrees of freedom that its penalty left the
     * term on the way, which the change of the determinant tells.
     */
    double stepLambda(int scale, double step) {
        double before = logJacobian;
        double start = state.scales.free[scale];
        tryScale(scale, start + step, NONE);
        double freedom =
                state.model.rank(scale + 1) + 2 * (trialLogJacobian - before) / (trial.scales.free[scale] - start);
        adoptTrial();
        return freedom;
    }

    /**
     * Maximises over the family's parameters, while some lambdas keep their ratio to the information.
     * That holds the curve still. With lambda itself held, the noise can have two maxima.
     */
    void fitParameters(int[] tied) {
        for (int scale = state.scales.firstParameter(); scale < widths.length; scale++) {
            maximise(scale, tied);
        }
    }

    /** Ascends to a local maximum, one scale at a time. */
    Mode ascend() {
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && gain > SMALLEST_GAIN; round++) {
            double before = height;
            for (int scale = 0; scale < widths.length; scale++) {
                if (isAdaptive(scale)) {
                    WeightFit.normalise(state, scale + 1);
                    fitWeights(scale);
                }
                maximise(scale, NONE);
            }
            gain = Math.abs(height - before);
        }
        climb();
        double[] spreads = widths.clone();
        for (int scale = 0; scale < spreads.length; scale++) {
            spreads[scale] = Math.max(spreads[scale], isAdaptive(scale) ? ADAPTIVE_WIDTH : 0);
        }
        return new Mode(state.save(), state.scales.free.clone(), spreads, height);
    }

    /** Improves the local weights that go with a lambda, if it has any. */
    void fitWeights(int scale) {
        if (isAdaptive(scale)) {
            WeightFit.update(state, scale + 1, this::factorise);
            tryScale(scale, state.scales.free[scale], NONE);
            adoptTrial();
        }
    }

    private boolean isAdaptive(int scale) {
        return state.scales.isLambda(scale)
                && state.model.term(scale + 1).penalty().isAdaptive();
    }

    /** Returns the log Jacobian at the state. */
    private double factorise() {
        double sum = 0;
        for (Walker walker : walkers) {
            walker.frame.build(state);
            sum += walker.frame.logJacobian();
        }
        return sum;
    }

    /** Returns whether a valley lies on the line between two maxima. The point moves to find out. */
    boolean areApart(Mode one, Mode other) {
        if (one.distance(other.centre, Modes.ALL_SCALES) < VALLEY) {
            return false;
        }
        double[] between = new double[one.position.length];
        for (int point = 1; point <= VALLEY_POINTS; point++) {
            double share = point / (VALLEY_POINTS + 1.0);
            for (int i = 0; i < between.length; i++) {
                between[i] = one.position[i] + share * (other.position[i] - one.position[i]);
            }
            moveTo(between);
            if (height < Math.min(one.height, other.height) - VALLEY) {
                return true;
            }
        }
        return false;
    }

    private void maximise(int scale, int[] tied) {
        Peak peak = Peak.near(new Line(scale, tied), state.scales.free[scale], widths[scale]);
        widths[scale] = Kernels.clamp(peak.scale(), NARROWEST, WIDEST);
        tryScale(scale, peak.place(), tied);
        adoptTrial();
    }

    /** Returns the height with one scale changed, as far as its limits allow. */
    private double tryScale(int scale, double value, int[] tied) {
        trial.copyPosition(state);
        Scales scales = trial.scales;
        scales.setNearest(scale, value);
        for (int lambda : tied) {
            scales.setNatural(lambda, scales.lambdas[lambda + 1] * scales.information() / state.scales.information());
        }
        trialLogJacobian = 0;
        for (int block = 0; block < walkers.length; block++) {
            walkers[block].buildFrame(trial, trial.theta);
            walkers[block].frame.place(origins[block], trial.theta);
            trialLogJacobian += walkers[block].frame.logJacobian();
        }
        return posterior.evaluateIfTame(trial) + trialLogJacobian;
    }

    /** Takes the trial's scales, and its coefficients if the references still lead to their mode. */
    private void adoptTrial() {
        if (trial.logDensity > Double.NEGATIVE_INFINITY && newtonGain() < Newton.SMALLEST_GAIN) {
            state.adopt(trial);
            logJacobian = trialLogJacobian;
            height = state.logPosterior() + logJacobian;
            return;
        }
        state.scales.copy(trial.scales);
        posterior.evaluate(state);
        if (trial.logDensity > state.logDensity) {
            state.adopt(trial);
        }
        climb();
    }

    private double newtonGain() {
        double gain = 0;
        for (Walker walker : walkers) {
            walker.frame.whitenGradient(trial.gradient, walker.z);
            gain += Kernels.sumOfSquares(walker.z, walker.reference.block.size) / 2;
        }
        return gain;
    }

    private void climb() {
        Newton.climb(walkers, moments);
        logJacobian = 0;
        for (Walker walker : walkers) {
            logJacobian += walker.frame.logJacobian();
        }
        height = state.logPosterior() + logJacobian;
    }

    /** The height along one scale. Past a limit it falls as a normal density, so a maximum there has a width. */
    private final class Line implements LogDensity {
        private final int scale;
        private final int[] tied;

        Line(int scale, int[] tied) {
            this.scale = scale;
            this.tied = tied;
        }

        @Override
        public double at(double value) {
            double inside = tryScale(scale, value, tied);
            double excess = value - trial.scales.free[scale];
            return inside - excess * excess / 2;
        }
    }
}
