package gsbps.blocked;

import gsbps.gibbs.Control;
import gsbps.gibbs.GibbsSampler;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.start.LaplaceMarginal;
import gsbps.start.Mode;
import gsbps.start.Modes;
import gsbps.univariate.SliceSampler;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.Partition;
import gsbps.whitening.WhitenedBlock;
import java.util.List;

/**
 * The default sampler. An iteration moves whole blocks of terms, in coordinates that a Gaussian
 * reference makes nearly independent; now and then it adds a GSBPS sweep, which works however poor
 * the reference is. Every move leaves the exact posterior invariant, and nothing adapts after
 * warm-up.
 *
 * <p>If the hyperparameters have several modes, each has its own references and tables, and an iteration ends
 * with a jump. The chain warms up in each of the other modes first, and then in the one it starts from.
 */
public final class BlockedSampler extends Sampler {
    private static final int THOROUGH_INTERVAL = 64;

    /** Until they have tables, this many hyperparameters take turns to move. */
    private static final int WALK_TURNS = 3;

    private static final int WEIGHT_CYCLES = 3;

    /** The warm-up of a mode that the chain does not start from has at most this length. */
    private static final int VISIT = 250;

    /** In place of a mode that holds the chain. */
    private static final int ROAMING = -1;

    final ModeJump jump;
    final GibbsSampler gibbs;

    private final RandomStream random;
    private final Modes modes;

    /** By mode and block. */
    final BlockMoves[][] moves;

    final LocalMoves local;
    private final ShapeMoves[] shapes;
    private final StretchMove stretch;
    private final SlideMove slide;
    private final boolean adaptive;
    private final int warmupLength;
    private Warmup warmup;

    /** The mode that the chain may not leave while it learns that mode's tuning, and its last position there. */
    private int held;

    private double[] lastInside;

    /** The moves whose block is up to date, if any. */
    private BlockMoves ready;

    /**
     * What all chains of a fit share.
     *
     * @param blocks the model's {@link Partition}, without its shaped terms
     * @param control the constants of the sweeps
     * @param warmup the number of iterations in which a chain learns its tuning
     */
    public record Settings(List<BlockCoordinates> blocks, Control control, int warmup) {}

    /** Starts near the mode numbered {@code home}. */
    public BlockedSampler(
            Settings settings, Modes modes, int home, Posterior posterior, State state, RandomStream random) {
        super(posterior, state);
        this.modes = modes;
        this.random = random;
        gibbs = exactGibbs(posterior, state, settings.control(), random);
        // A jump between modes proposes every lambda from the tables of its block.
        local = new LocalMoves(
                modes.count() == 1 ? posterior.model.localTerms() : new int[0], posterior, state, random);
        moves = new BlockMoves[modes.count()][];
        for (int mode = 0; mode < moves.length; mode++) {
            moves[mode] = BlockMoves.of(
                    WhitenedBlock.of(settings.blocks(), posterior, state), modes.get(mode).crests, local.terms, random);
        }
        shapes = ShapeMoves.of(posterior, state, random);
        stretch = new StretchMove(posterior, state);
        slide = new SlideMove(posterior, state);
        jump = new ModeJump(modes, moves, posterior, state, random);
        adaptive = posterior.model.isAdaptive();
        warmupLength = settings.warmup();
        for (int mode = 0; mode < moves.length; mode++) {
            if (mode != home) {
                visit(mode, Math.min(VISIT, warmupLength));
            }
        }
        enter(home, warmupLength);
    }

    /**
     * Starts from any state. It may lead to a hill that does not matter, which then counts as a mode to jump from.
     * The climb is made in the partition that the modes were found in.
     */
    public static BlockedSampler from(
            State state,
            Settings settings,
            Modes modes,
            List<BlockCoordinates> searched,
            Posterior posterior,
            RandomStream random) {
        // Unlike Newton's method, a sweep comes near the posterior from any coefficients.
        exactGibbs(posterior, state, settings.control(), random).sweep();
        LaplaceMarginal marginal = new LaplaceMarginal(searched, Posterior.withoutShapes(state.model), state);
        Mode own = marginal.ascend();
        int home = 0;
        while (home < modes.count() && marginal.areApart(own, modes.get(home))) {
            home++;
        }
        return new BlockedSampler(
                settings, home < modes.count() ? modes : modes.with(own), home, posterior, state, random);
    }

    private static GibbsSampler exactGibbs(Posterior posterior, State state, Control control, RandomStream random) {
        return new GibbsSampler(posterior, state, control, SliceSampler::step, random);
    }

    private void visit(int mode, int length) {
        enter(mode, length);
        for (int iteration = 1; iteration <= length; iteration++) {
            move(iteration, true);
        }
    }

    private void enter(int mode, int length) {
        held = mode;
        warmup = new Warmup(moves[mode], local, shapes, posterior, state, length);
        warmup.beginNear(modes.get(mode), random);
        // A mode's curves are free, and may be beyond the cut-off of a shape's prior.
        lastInside = shapes.length > 0 ? state.save() : modes.get(mode).position;
        refresh();
    }

    @Override
    public void iterate(int iteration) {
        if (moves.length > 1 && warmup.hasLearnt(iteration - 1)) {
            held = ROAMING;
        }
        move(iteration, iteration <= warmupLength);
        if (held == ROAMING) {
            jump.move();
            ready = null;
        }
        gibbs.drawDeltas();
    }

    private void move(int iteration, boolean learning) {
        moveCentred(iteration);
        for (ShapeMoves shape : shapes) {
            shape.move(learning);
            ready = null;
        }
        boolean thorough = iteration % THOROUGH_INTERVAL == 0;
        if (local.terms.length > 0) {
            moveLocally(thorough, learning, learning && warmup.isSearching(iteration));
        }
        for (int block = 0; block < moves[0].length; block++) {
            if (learning && warmup.isSearching(iteration)) {
                turn(held, block).sliceHyperparameters();
            }
            if (learning || thorough || moves.length > 1) {
                moveSingly(block, iteration, thorough, learning);
            } else if (turn(0, block).moveJointly(iteration)) {
                followCrests(block, false, false);
                // A resumed chain has only the coefficients, and must get the same z to the last bit.
                turn(0, block).whitened.locate();
                continue;
            }
            followCrests(block, thorough, learning);
            moveCurve(block, learning);
        }
        if (learning && held != ROAMING) {
            stayInside();
            if (warmup.observe(iteration)) {
                refresh();
            }
        }
    }

    /** The moves that use no reference. Their schedule must not depend on the state, so it is the first mode's. */
    private void moveCentred(int iteration) {
        BlockMoves[] schedule = moves[held == ROAMING ? 0 : held];
        if (iteration % sweepInterval(schedule) == 0) {
            gibbs.iterate(iteration);
            refresh();
        } else if (needsCentredStep(schedule[0], iteration)) {
            gibbs.sweepHyperparameters();
            refresh();
        }
        if (needsStretch(schedule[0])) {
            stretch.move(random);
            ready = null;
        }
        if (SlideMove.hasRidge(state.model) && iteration % 2 == 1) {
            slide.move(random);
            ready = null;
        }
        // The local weights and the curve hold each other back, so they alternate more often than the rest.
        for (int cycle = 0; adaptive && cycle < WEIGHT_CYCLES; cycle++) {
            for (int block = 0; cycle > 0 && block < schedule.length; block++) {
                moveCurve(block, false);
            }
            gibbs.drawConjugates();
            refresh();
        }
    }

    private void moveLocally(boolean thorough, boolean learning, boolean searching) {
        if (searching) {
            local.forEach(HyperparameterMove::slice);
        }
        local.move(thorough, learning);
        refresh();
    }

    private void moveSingly(int block, int iteration, boolean thorough, boolean learning) {
        HyperparameterMove[] all = moves[0][block].hyperMoves;
        int turns =
                learning && held != ROAMING && !warmup.hasLearnt(iteration - 1) ? Math.min(WALK_TURNS, all.length) : 1;
        for (int i = iteration % Math.max(1, turns); i < all.length; i += turns) {
            int mode = held == ROAMING ? modes.choose(state.hyper, all[i].which, random) : held;
            turn(mode, block).hyperMoves[i].move(thorough, learning);
        }
    }

    private void followCrests(int block, boolean thorough, boolean learning) {
        // These change several at once, so their mode must not depend on any.
        int mode = held == ROAMING ? (int) (random.uniform() * moves.length) : held;
        for (HyperparameterMove move : moves[mode][block].crestMoves) {
            turn(mode, block);
            move.move(thorough, learning);
        }
    }

    private void moveCurve(int block, boolean learning) {
        BlockMoves own = turn(held == ROAMING ? modes.nearest(state.hyper) : held, block);
        own.hamiltonian.move(learning);
        own.whitened.locate();
    }

    private BlockMoves turn(int mode, int block) {
        if (ready != moves[mode][block]) {
            ready = moves[mode][block];
            ready.catchUp();
        }
        return ready;
    }

    /** Tuning that was learnt in another mode would propose no jump to this one. */
    private void stayInside() {
        if (moves.length == 1) {
            return;
        }
        if (modes.nearest(state.hyper) == held) {
            lastInside = state.save();
        } else {
            moveTo(lastInside);
        }
    }

    /** Heavy tails reach where the reference is poor, and a chain would stick there although warm-up saw no fault. */
    private boolean needsCentredStep(BlockMoves block, int iteration) {
        boolean found = state.model.likelihood.hasHeavyTails() && iteration % 2 == 0;
        for (HyperparameterMove move : block.hyperMoves) {
            found |= move.needsCentredStep() && block.crestMoves.length == 0;
        }
        return found;
    }

    /** A likelihood with a parameter of its own can tell the predictor's size, as can one that the tables suit. */
    private boolean needsStretch(BlockMoves block) {
        boolean found = false;
        for (HyperparameterMove move : block.hyperMoves) {
            found |= move.isPoor();
        }
        return found && shapes.length == 0 && state.hyper.parameters().length == 0;
    }

    private int sweepInterval(BlockMoves[] blocks) {
        int interval = Integer.MAX_VALUE;
        for (BlockMoves block : blocks) {
            interval = Math.min(interval, block.hamiltonian.sweepInterval());
        }
        for (ShapeMoves shape : shapes) {
            interval = Math.min(interval, shape.hamiltonian.sweepInterval());
        }
        return interval;
    }

    /** Recomputes what is cached. Each block catches up when its turn comes. */
    private void refresh() {
        posterior.evaluate(state);
        ready = null;
    }

    @Override
    public void moveTo(double[] position) {
        super.moveTo(position);
        refresh();
    }
}
