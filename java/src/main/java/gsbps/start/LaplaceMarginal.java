package gsbps.start;

import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;
import gsbps.univariate.Peak;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.Newton;
import gsbps.whitening.ReferenceLearner;
import gsbps.whitening.WhitenedBlock;
import java.util.Arrays;
import java.util.List;

/**
 * A point that moves over the hyperparameters' log marginal posterior, its height, with the coefficients
 * integrated out by Laplace's approximation. Trial points reuse the references of the last climb, so
 * that each costs one factorisation and one pass over the data.
 */
public final class LaplaceMarginal {
    /** Chains cross a shallower valley by their ordinary moves. */
    static final double VALLEY = 2;

    private static final int VALLEY_POINTS = 5;

    /** Hyperparameters wider than this are on a plateau, where a curvature says nothing. */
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
    private final Model model;
    private final Posterior posterior;
    private final WhitenedBlock[] blocks;
    private final ReferenceLearner learner;
    private final double[][] origins;

    /** By hyperparameter, the standard deviation at its last maximum. */
    private final double[] widths;

    private double height;
    private double logJacobian;
    private double trialLogJacobian;

    /** Starts from a state, which it then moves. */
    public LaplaceMarginal(List<BlockCoordinates> partition, Posterior posterior, State state) {
        this.state = state;
        this.posterior = posterior;
        model = posterior.model;
        trial = state.newCandidate();
        blocks = WhitenedBlock.of(partition, posterior, state);
        learner = new ReferenceLearner(posterior);
        origins = new double[blocks.length][];
        Arrays.setAll(origins, block -> partition.get(block).newVector());
        widths = new double[state.hyper.free.length];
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
     * term on the way, which the changes of the determinants tell.
     */
    double stepLambda(int which, double step) {
        double before = logJacobian;
        double start = state.hyper.free[which];
        tryHyperparameter(which, start + step, NONE);
        int term = model.layout.owner(which);
        double change = trial.hyper.normaliser(term) - state.hyper.normaliser(term) + trialLogJacobian - before;
        double freedom = 2 * change / (trial.hyper.free[which] - start);
        adoptTrial();
        return freedom;
    }

    /**
     * Maximises over all but the lambdas, while some of those keep their ratio to the information.
     * That holds the curve still. With lambda itself held, the noise can have two maxima.
     */
    void fitParameters(int[] tied) {
        for (int which = 0; which < widths.length; which++) {
            if (!model.layout.isLambda(which)) {
                maximise(which, tied);
            }
        }
    }

    /** Ascends to a local maximum, one hyperparameter at a time. */
    public Mode ascend() {
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && gain > SMALLEST_GAIN; round++) {
            double before = height;
            for (int which = 0; which < widths.length; which++) {
                if (model.isAdaptive(which)) {
                    WeightFit.normalise(state, which);
                    fitWeights(which);
                }
                maximise(which, NONE);
            }
            gain = Math.abs(height - before);
        }
        climb();
        double[] spreads = widths.clone();
        for (int which = 0; which < spreads.length; which++) {
            spreads[which] = Math.max(spreads[which], model.isAdaptive(which) ? ADAPTIVE_WIDTH : 0);
        }
        return new Mode(state.save(), state.hyper.free.clone(), spreads, height);
    }

    /** Improves the local weights that go with a lambda, if it has any. */
    void fitWeights(int which) {
        if (model.isAdaptive(which)) {
            WeightFit.update(state, model.layout.owner(which), this::factorise);
            tryHyperparameter(which, state.hyper.free[which], NONE);
            adoptTrial();
        }
    }

    /** Returns the log Jacobian at the state. */
    private double factorise() {
        double sum = 0;
        for (WhitenedBlock block : blocks) {
            block.whitening.build(state);
            sum += block.whitening.logJacobian();
        }
        return sum;
    }

    /** Returns whether a valley lies on the line between two maxima. The point moves to find out. */
    public boolean areApart(Mode one, Mode other) {
        if (one.distance(other.centre, Modes.NONE_OMITTED) < VALLEY) {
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

    /** Adds to one hyperparameter, as far as its limits allow. */
    void step(int which, double step) {
        tryHyperparameter(which, state.hyper.free[which] + step, NONE);
        adoptTrial();
    }

    /** Maximises over one hyperparameter, and returns its width there. */
    double maximise(int which) {
        maximise(which, NONE);
        return widths[which];
    }

    private void maximise(int which, int[] tied) {
        Peak peak = Peak.near(new Line(which, tied), state.hyper.free[which], widths[which]);
        widths[which] = Kernels.clamp(peak.scale(), NARROWEST, WIDEST);
        tryHyperparameter(which, peak.place(), tied);
        adoptTrial();
    }

    /** Returns the height with one hyperparameter changed, as far as its limits allow. */
    private double tryHyperparameter(int which, double value, int[] tied) {
        trial.copyPosition(state);
        Hyperparameters hyper = trial.hyper;
        hyper.setNearest(which, value);
        for (int lambda : tied) {
            hyper.setNatural(lambda, hyper.natural(lambda) * hyper.information() / state.hyper.information());
        }
        trialLogJacobian = 0;
        for (int block = 0; block < blocks.length; block++) {
            blocks[block].buildWhitening(trial, trial.theta);
            blocks[block].whitening.place(origins[block], trial.theta);
            trialLogJacobian += blocks[block].whitening.logJacobian();
        }
        if (posterior.evaluateIfTame(trial) == Double.NEGATIVE_INFINITY && model.likelihood.hasWalls()) {
            // The references know of no wall. Where they lead beyond one, the coefficients stay put.
            System.arraycopy(state.theta, 0, trial.theta, 0, trial.theta.length);
            posterior.evaluate(trial);
        }
        return trial.logDensity + trialLogJacobian;
    }

    /** Takes the trial's hyperparameters, and its coefficients if the references still lead to their mode. */
    private void adoptTrial() {
        if (trial.logDensity > Double.NEGATIVE_INFINITY && newtonGain() < Newton.SMALLEST_GAIN) {
            state.adopt(trial);
            logJacobian = trialLogJacobian;
            height = state.logPosterior() + logJacobian;
            return;
        }
        state.hyper.copy(trial.hyper);
        posterior.evaluate(state);
        if (trial.logDensity > state.logDensity) {
            state.adopt(trial);
        }
        climb();
    }

    private double newtonGain() {
        double gain = 0;
        for (WhitenedBlock block : blocks) {
            block.whitening.whitenGradient(trial.gradient, block.z);
            gain += Kernels.sumOfSquares(block.z, block.reference.coordinates.size) / 2;
        }
        return gain;
    }

    private void climb() {
        Newton.climb(blocks, learner);
        logJacobian = 0;
        for (WhitenedBlock block : blocks) {
            logJacobian += block.whitening.logJacobian();
        }
        height = state.logPosterior() + logJacobian;
    }

    /** The height along one axis. Past a limit it falls as a normal density, so a maximum there has a width. */
    private final class Line implements LogDensity {
        private final int which;
        private final int[] tied;

        Line(int which, int[] tied) {
            this.which = which;
            this.tied = tied;
        }

        @Override
        public double at(double value) {
            double inside = tryHyperparameter(which, value, tied);
            double excess = value - trial.hyper.free[which];
            return inside - excess * excess / 2;
        }
    }
}
