package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.univariate.DensityTable;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves one scale, a log(lambda) or a family's parameter, with z held, so that the whole curve
 * follows. Its density is then close to its marginal posterior, which warm-up tabulates: a draw from
 * the table with a Metropolis correction is nearly independent and costs one pass over the data.
 */
final class ScaleMove implements LogDensity {
    private static final double SLICE_WIDTH = 3;

    /** The best acceptance rate of a random walk in one dimension. */
    private static final double WALK_ACCEPTANCE = 0.44;

    /** Where the table is accepted less often than this, a second kind of step is worth its cost. */
    private static final double POOR_ACCEPTANCE = 0.6;

    /** The table gets this share of this power of itself, or the chain would stick in its tails. */
    private static final double TAIL_SHARE = 0.05;

    private static final double TAIL_POWER = 0.2;

    final int scale;

    private final Walker walker;
    private final RandomStream random;
    private final List<DensityTable> surveys = new ArrayList<>();
    private DensityTable table;
    private double walkStep = 1;
    private int walks;
    private int jumps;
    private int acceptedJumps;

    ScaleMove(Walker walker, int scale, RandomStream random) {
        this.walker = walker;
        this.scale = scale;
        this.random = random;
    }

    @Override
    public double at(double value) {
        return walker.tryScale(scale, value);
    }

    /** A slice step: costly, but it needs no tuning and travels far. */
    void slice() {
        // The slice sampler's last evaluation is at the point that it returns.
        SliceSampler.step(this, current(), SLICE_WIDTH, random);
        walker.acceptScale();
    }

    /** The usual move; a thorough one adds a random-walk step, which frees a chain that the table misses. */
    void move(boolean thorough, boolean learning) {
        if (table != null) {
            jump(learning);
        }
        if (table == null || thorough || (isPoor() && walker.state.scales.isLambda(scale))) {
            walk(learning);
        }
    }

    /** Returns whether this is a family's parameter that should also move with the curve held. */
    boolean needsCentredStep() {
        return isPoor() && !walker.state.scales.isLambda(scale);
    }

    private boolean isPoor() {
        return acceptedJumps < POOR_ACCEPTANCE * jumps;
    }

    private void jump(boolean learning) {
        double value = table.sample(random);
        boolean accepted = propose(value, table.logDensity(current()) - table.logDensity(value));
        if (learning) {
            jumps++;
            acceptedJumps += accepted ? 1 : 0;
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
        double logDensity = at(value);
        boolean accepted = random.accepts(logDensity - walker.logDensity() + logProposalRatio);
        if (accepted) {
            walker.acceptScale();
        }
        return accepted;
    }

    /** Tabulates the scale's density at the walker's present z and other scales. */
    void survey() {
        Scales scales = walker.state.scales;
        surveys.add(DensityTable.of(this, current(), scales.lowest(scale), scales.highest(scale)));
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
        return walker.state.scales.free[scale];
    }
}
