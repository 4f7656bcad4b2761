package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;

/**
 * Moves a shaped term's log(lambda), by a slice step for each way in which the latent differences can follow it. On
 * large data the steps see only the {@link ShapeReference}. They are made in order or in reverse, by chance, which is
 * reversible, so one Metropolis correction with one pass over the data makes them exact.
 */
public final class SmoothnessMove {
    private static final double SLICE_WIDTH = 3;

    /** Up to here a pass costs about as much as the likeness, which is also poorest on few rows. */
    private static final int FEW_ROWS = 300;

    /** The log odds that a guessed cell keeps a difference, for each of the prior's standard deviations in it. */
    private static final double SHARPNESS = 6;

    /** How the latent differences follow lambda. */
    private enum Following {
        /** Not at all: for a curve that the data determine. */
        HELD,
        /** With z held in the cell that keeps them all: for a curve near a line. */
        FREE,
        /** With z held in a cell that is drawn near their own: for a curve with flat stretches. */
        GUESSED,
        /** In proportion to their prior spread: for a curve near a constant. */
        SCALED
    }

    private static final Following[] WAYS = Following.values();

    private final ShapeReference reference;
    private final State state;
    private final State candidate;
    private final RandomStream random;
    private final int which;
    private final int size;
    private final int signed;
    private final boolean usesData;
    private final LogDensity density = this::at;
    private final Cell cell;
    private final double[][] penalty;
    private final double[] latent;

    /** What the present slice step holds: z, or the differences times the root of lambda. */
    private final double[] held;

    private Following following = Following.HELD;

    /** Takes a likeness, which must have caught up before each move. */
    public SmoothnessMove(ShapeReference reference, RandomStream random) {
        this.reference = reference;
        this.random = random;
        state = reference.state;
        candidate = state.newCandidate();
        which = state.model.layout.firstHyperparameter(reference.term);
        size = reference.size;
        signed = reference.shape.signed;
        usesData = state.model.rows() <= FEW_ROWS && state.model.layout.coefficients() <= FEW_ROWS;
        cell = new Cell(reference);
        penalty = new double[size][size];
        latent = new double[size];
        held = new double[size];
    }

    /** Moves the state, whose log density must be up to date. */
    public void move() {
        candidate.hyper.copy(state.hyper);
        reference.locate(state, latent);
        double before = target();
        boolean forwards = random.uniform() < 0.5;
        for (int i = 0; i < WAYS.length; i++) {
            slice(WAYS[forwards ? i : WAYS.length - 1 - i]);
        }
        double gain = target() - before;
        // Only rounding at the prior's cut-off can leave the target without a value.
        if (Double.isFinite(gain) && random.accepts(evaluate() - state.logDensity - gain)) {
            state.adopt(candidate);
        }
    }

    private double target() {
        return usesData ? evaluate() : reference.logDensity(latent, candidate.hyper);
    }

    private double evaluate() {
        reference.place(latent, candidate);
        return reference.posterior.evaluateIfAllowed(candidate);
    }

    private void slice(Following way) {
        following = way;
        if (way == Following.SCALED) {
            for (int j = 0; j < signed; j++) {
                held[j] = latent[j] * rootOfLambda();
            }
        } else if (way != Following.HELD) {
            for (int j = 0; j < size; j++) {
                cell.kept[j] = way == Following.FREE || j >= signed || random.uniform() < Math.exp(logChance(j, true));
            }
            buildCell();
            System.arraycopy(latent, 0, held, 0, size);
            Kernels.addScaled(-1, cell.mean, held, size);
            cell.factor.root.multiplyTransposed(held);
        }
        // The slice sampler's last evaluation is at the point that it returns.
        SliceSampler.step(density, candidate.hyper.free[which], SLICE_WIDTH, random);
    }

    private double at(double value) {
        if (!candidate.hyper.allows(which, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        candidate.hyper.set(which, value);
        double logWeight = switch (following) {
            case HELD -> 0;
            case FREE -> followCell();
            case GUESSED -> followCell() + logChanceOfCell();
            case SCALED -> followScale();
        };
        // With the differences held, the likeness differs from the posterior by a constant.
        return logWeight + (following == Following.HELD ? reference.logDensity(latent, candidate.hyper) : target());
    }

    /** Returns the log Jacobian, as does {@link #followScale}. */
    private double followCell() {
        buildCell();
        System.arraycopy(held, 0, latent, 0, size);
        cell.factor.root.solveTransposed(latent);
        Kernels.addScaled(1, cell.mean, latent, size);
        return -cell.factor.root.logDeterminant();
    }

    private double followScale() {
        double root = rootOfLambda();
        for (int j = 0; j < signed; j++) {
            latent[j] = held[j] / root;
        }
        return -signed * Math.log(root);
    }

    /** The guess is an auxiliary variable, so its chance at each point is part of the target. */
    private double logChanceOfCell() {
        double sum = 0;
        for (int j = 0; j < signed; j++) {
            sum += logChance(j, cell.kept[j]);
        }
        return sum;
    }

    private double logChance(int difference, boolean kept) {
        return -Kernels.softplus((kept ? -SHARPNESS : SHARPNESS) * rootOfLambda() * latent[difference]);
    }

    private double rootOfLambda() {
        return Math.sqrt(candidate.hyper.natural(which));
    }

    private void buildCell() {
        reference.penalty(candidate.hyper, penalty);
        cell.factorise(penalty, 0);
        cell.findMean();
    }
}
