package gsbps.sampler;

import gsbps.math.RandomStream;

/**
 * The default sampler. An iteration moves whole blocks of terms, in coordinates that a Gaussian
 * reference makes nearly independent; now and then it adds a GSBPS sweep, which works however poor
 * the reference is. Every move leaves the exact posterior invariant, and nothing adapts after
 * warm-up.
 *
 * <p>If the scales have several modes, each has its own references and tables, and an iteration ends
 * with a jump. The chain warms up in each of the other modes first, and then in the one it starts from.
 */
final class BlockedSampler implements Sampler {
    private static final int THOROUGH_INTERVAL = 32;
    private static final int WEIGHT_CYCLES = 3;

    /** The warm-up of a mode that the chain does not start from has at most this length. */
    private static final int VISIT = 250;

    /** In place of a mode that holds the chain. */
    private static final int ROAMING = -1;

    private final Posterior posterior;
    private final State state;
    private final RandomStream random;
    private final ConjugateSteps conjugate;
    private final Sweep sweep;
    private final Modes modes;

    /** By mode and block. */
    private final BlockMoves[][] moves;

    private final ModeJump jump;
    private final boolean adaptive;
    private final int warmupLength;
    private Warmup warmup;

    /** The mode that the chain may not leave while it learns that mode's tuning, and its last position there. */
    private int held;

    private double[] lastInside;

    /** The moves whose walker is up to date, if any. */
    private BlockMoves ready;

    /** Starts near the mode numbered {@code home}. */
    BlockedSampler(Plan plan, Modes modes, int home, Posterior posterior, State state, RandomStream random) {
        this.modes = modes;
        this.posterior = posterior;
        this.state = state;
        this.random = random;
        conjugate = new ConjugateSteps(state, random);
        sweep = new Sweep(plan, posterior, state, random, true);
        moves = new BlockMoves[modes.count()][];
        for (int mode = 0; mode < moves.length; mode++) {
            moves[mode] = BlockMoves.of(Walker.of(plan.blocks, posterior, state), random);
        }
        jump = new ModeJump(modes, moves, posterior, state, random);
        adaptive = plan.model.isAdaptive();
        warmupLength = plan.warmup;
        for (int mode = 0; mode < moves.length; mode++) {
            if (mode != home) {
                visit(mode, Math.min(VISIT, warmupLength));
            }
        }
        enter(home, warmupLength);
    }

    private void visit(int mode, int length) {
        enter(mode, length);
        for (int iteration = 1; iteration <= length; iteration++) {
            move(iteration, true);
        }
    }

    private void enter(int mode, int length) {
        held = mode;
        lastInside = modes.get(mode).position;
        warmup = new Warmup(moves[mode], posterior, state, length);
        warmup.beginNear(modes.get(mode), random);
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
        conjugate.drawDeltas();
    }

    private void move(int iteration, boolean learning) {
        moveCentred(iteration);
        for (int block = 0; block < moves[0].length; block++) {
            if (learning && warmup.isSearching(iteration)) {
                turn(held, block).sliceScales();
            }
            moveScales(block, iteration % THOROUGH_INTERVAL == 0, learning);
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
            conjugate.drawAll();
            sweep.run();
            refresh();
        } else if (needsCentredStep(schedule[0], iteration)) {
            sweep.runParameters();
            refresh();
        }
        // The local weights and the curve hold each other back, so they alternate more often than the rest.
        for (int cycle = 0; adaptive && cycle < WEIGHT_CYCLES; cycle++) {
            for (int block = 0; cycle > 0 && block < schedule.length; block++) {
                moveCurve(block, false);
            }
            conjugate.drawAll();
            refresh();
        }
    }

    private void moveScales(int block, boolean thorough, boolean learning) {
        ScaleMove[] all = moves[0][block].scaleMoves;
        for (int i = 0; i < all.length; i++) {
            int mode = held == ROAMING ? modes.choose(state.scales, all[i].scale, random) : held;
            turn(mode, block).scaleMoves[i].move(thorough, learning);
        }
    }

    private void moveCurve(int block, boolean learning) {
        BlockMoves own = turn(held == ROAMING ? modes.nearest(state.scales) : held, block);
        own.hamiltonian.move(learning);
        own.walker.locate();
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
        if (modes.nearest(state.scales) == held) {
            lastInside = state.save();
        } else {
            moveTo(lastInside);
        }
    }

    /** Heavy tails reach where the reference is poor, and a chain would stick there although warm-up saw no fault. */
    private boolean needsCentredStep(BlockMoves block, int iteration) {
        boolean found = !state.model.family().isLogConcave() && iteration % 2 == 0;
        for (ScaleMove move : block.scaleMoves) {
            found |= move.needsCentredStep();
        }
        return found;
    }

    private static int sweepInterval(BlockMoves[] blocks) {
        int interval = Integer.MAX_VALUE;
        for (BlockMoves block : blocks) {
            interval = Math.min(interval, block.hamiltonian.sweepInterval());
        }
        return interval;
    }

    /** Recomputes what is cached. Each walker catches up when its turn comes. */
    private void refresh() {
        posterior.evaluate(state);
        ready = null;
    }

    @Override
    public void report(double[] draw) {
        state.report(conjugate.deltas, draw);
    }

    @Override
    public long work() {
        return posterior.work.total();
    }

    @Override
    public double[] position() {
        return state.save();
    }

    @Override
    public void moveTo(double[] position) {
        state.load(position);
        refresh();
    }
}
