package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.DrawLayout;
import gsbps.posterior.Crest;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.State;
import gsbps.univariate.DensityTable;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;
import gsbps.whitening.HeldCurve;
import gsbps.whitening.WhitenedBlock;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves one hyperparameter, such as a log(lambda), with z held, so that the whole curve
 * follows. Its density is then close to its marginal posterior, which warm-up tabulates: a draw from
 * the table with a Metropolis correction is nearly independent and costs one pass over the data.
 */
final class HyperparameterMove implements LogDensity {
    private static final double SLICE_WIDTH = 3;

    /** The best acceptance rate of a random walk in one dimension. */
    private static final double WALK_ACCEPTANCE = 0.44;

    /** Where the table is accepted less often than this, a second kind of step is worth its cost. */
    private static final double POOR_ACCEPTANCE = 0.6;

    /** The table gets this share of this power of itself, or the chain would stick in its tails. */
    private static final double TAIL_SHARE = 0.05;

    private static final double TAIL_POWER = 0.2;

    private static final int FEWEST_JUMPS = 10;

    final int which;
    private final boolean isOfLikelihood;
    private final LogDensity path;

    private final HeldCurve whitened;
    private final State state;
    private final RandomStream random;
    private final List<DensityTable> surveys = new ArrayList<>();
    private DensityTable table;
    private double walkStep = 1;
    private int walks;
    private int jumps;
    private int acceptedJumps;
    private double rejections;
    private double lastLogRatio;

    HyperparameterMove(HeldCurve whitened, State state, int which, RandomStream random) {
        this(whitened, state, which, value -> whitened.tryHyperparameter(which, value), random);
    }

    /** Moves a crest's leader, with the others following. */
    HyperparameterMove(WhitenedBlock whitened, Crest crest, RandomStream random) {
        this(whitened, whitened.state, crest.leader, value -> whitened.tryAlong(crest, value), random);
    }

    private HyperparameterMove(HeldCurve whitened, State state, int which, LogDensity path, RandomStream random) {
        this.whitened = whitened;
        this.state = state;
        this.which = which;
        this.path = path;
        DrawLayout layout = state.model.layout;
        isOfLikelihood = layout.owner(which) == layout.likelihood();
        this.random = random;
    }

    @Override
    public double at(double value) {
        return path.at(value);
    }

    /** A slice step: costly, but it needs no tuning and travels far. */
    void slice() {
        // The slice sampler's last evaluation is at the point that it returns.
        SliceSampler.step(this, current(), SLICE_WIDTH, random);
        whitened.acceptHyperparameter();
    }

    /** The usual move; a thorough one adds a random-walk step, which frees a chain that the table misses. */
    void move(boolean thorough, boolean learning) {
        if (table != null) {
            jump(learning);
        }
        if (table == null || thorough || (isPoor() && !isOfLikelihood)) {
            walk(learning);
        }
    }

    /** Returns whether this is the likelihood's, and should also move with the curve held. */
    boolean needsCentredStep() {
        return isPoor() && isOfLikelihood;
    }

    boolean isPoor() {
        return acceptedJumps < POOR_ACCEPTANCE * jumps;
    }

    /** Returns the mean chance that warm-up rejected a draw from the table; 1 if it made too few. */
    double rejection() {
        return jumps < FEWEST_JUMPS ? 1 : rejections / jumps;
    }

    double logProposalRatio(double value) {
        return table.logDensity(current()) - table.logDensity(value);
    }

    private void jump(boolean learning) {
        double value = table.sample(random);
        boolean accepted = propose(value, logProposalRatio(value));
        if (learning) {
            jumps++;
            acceptedJumps += accepted ? 1 : 0;
            rejections += 1 - Math.exp(Math.min(0, lastLogRatio));
        }
    }

    private void walk(boolean learning) {
        boolean accepted = propose(current() + walkStep * random.normal(), 0);
        if (learning) {
            walks++;
            walkStep *= Math.exp(2 * ((accepted ? 1 : 0) - WALK_ACCEPTANCE) / Math.sqrt(walks + 2.0));
        }
    }

    private boolean propose(double value, double logProposalRatio) {
        lastLogRatio = at(value) - whitened.logDensity() + logProposalRatio;
        boolean accepted = random.accepts(lastLogRatio);
        if (accepted) {
            whitened.acceptHyperparameter();
        }
        return accepted;
    }

    /** Tabulates the hyperparameter's density at the block's present z and other hyperparameters. */
    void survey() {
        Hyperparameters hyper = state.hyper;
        surveys.add(DensityTable.of(this, current(), hyper.lowest(which), hyper.highest(which)));
    }

    /** Starts proposing from the average of the surveys, an estimate of the marginal posterior. */
    void adoptSurveys() {
        table = DensityTable.average(surveys).withHeavierTails(TAIL_SHARE, TAIL_POWER);
        surveys.clear();
    }

    /** Returns the table that {@link #adoptSurveys} made. */
    DensityTable table() {
        return table;
    }

    private double current() {
        return state.hyper.free[which];
    }
}
