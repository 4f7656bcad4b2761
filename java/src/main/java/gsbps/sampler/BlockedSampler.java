package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;

/**
 * The default sampler. An iteration moves whole blocks of terms, in coordinates that a Gaussian
 * reference makes nearly independent; now and then it adds a GSBPS sweep, which works however poor
 * the reference is. Every move leaves the exact posterior invariant, and nothing adapts after
 * warm-up.
 */
final class BlockedSampler implements Sampler {
    private static final int MOST_ROWS_FOR_FIRST_SWEEP = 20_000;
    private static final int THOROUGH_INTERVAL = 32;
    private static final int WEIGHT_CYCLES = 3;

    private final Posterior posterior;
    private final State state;
    private final ConjugateSteps conjugate;
    private final Sweep sweep;
    private final BlockMoves[] blocks;
    private final boolean adaptive;
    private final int warmupLength;
    private final Warmup warmup;

    BlockedSampler(Plan plan, Posterior posterior, State state, boolean userStart, RandomStream random) {
        this.posterior = posterior;
        this.state = state;
        conjugate = new ConjugateSteps(state, random);
        sweep = new Sweep(plan, posterior, state, random, true);
        blocks = new BlockMoves[plan.blocks.size()];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = new BlockMoves(new Walker(plan.blocks.get(i), posterior, state), i, blocks.length, random);
        }
        adaptive = hasAdaptiveTerm(plan.model);
        warmupLength = plan.warmup;
        warmup = new Warmup(blocks, posterior, state, warmupLength);
        // Newton's method is enough from the default start, and on large data far cheaper.
        if (userStart || plan.model.rows() <= MOST_ROWS_FOR_FIRST_SWEEP) {
            sweep.run();
        }
        warmup.begin(random);
        refresh();
    }

    private static boolean hasAdaptiveTerm(Model model) {
        boolean found = false;
        for (int term = 1; term < model.termCount(); term++) {
            found |= model.term(term).penalty().isAdaptive();
        }
        return found;
    }

    @Override
    public void iterate(int iteration) {
        boolean learning = iteration <= warmupLength;
        if (iteration % sweepInterval() == 0) {
            conjugate.drawAll();
            sweep.run();
            refresh();
        } else if (needsCentredStep()) {
            sweep.runParameters();
            refresh();
        }
        for (int cycle = 0; adaptive && cycle < WEIGHT_CYCLES; cycle++) {
            cycleWeights(cycle > 0);
        }
        for (BlockMoves block : blocks) {
            block.beginTurn();
            if (learning && warmup.isSearching(iteration)) {
                block.sliceScales();
            }
            block.move(iteration % THOROUGH_INTERVAL == 0, learning);
        }
        if (learning && warmup.observe(iteration)) {
            refresh();
        }
        conjugate.drawDeltas();
    }

    /** The local weights and the curve hold each other back, so they alternate more often than the rest. */
    private void cycleWeights(boolean curveFirst) {
        for (int i = 0; curveFirst && i < blocks.length; i++) {
            blocks[i].beginTurn();
            blocks[i].moveCurve();
        }
        conjugate.drawAll();
        refresh();
    }

    private boolean needsCentredStep() {
        boolean found = false;
        for (ScaleMove move : blocks[0].scaleMoves) {
            found |= move.needsCentredStep();
        }
        return found;
    }

    private int sweepInterval() {
        int interval = Integer.MAX_VALUE;
        for (BlockMoves block : blocks) {
            interval = Math.min(interval, block.hamiltonian.sweepInterval());
        }
        return interval;
    }

    /** Recomputes what is cached. With several blocks, each catches up when its turn comes. */
    private void refresh() {
        posterior.evaluate(state);
        if (blocks.length == 1) {
            blocks[0].catchUp();
        }
    }

    @Override
    public void report(double[] draw) {
        state.report(conjugate.deltas, draw);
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
