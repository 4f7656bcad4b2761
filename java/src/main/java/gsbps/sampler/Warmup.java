package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Learns the blocked sampler's references and tables, for one chain on its own.
 *
 * <p>Before the first iteration, Newton's method and slice steps on the Laplace approximation find
 * the posterior from scattered scales. The references are then relearnt from the draws at the end
 * of three growing windows. After the last, the scales are tabulated, and the remaining iterations
 * settle the number of Hamiltonian steps.
 */
final class Warmup {
    /** Where the windows end, as shares of warm-up. */
    private static final double[] WINDOW_ENDS = {0.08, 0.3, 0.8};

    /** Fewer states than this give a worse reference than the one in hand. */
    private static final int FEWEST_STATES = 8;

    /** A window adds curvatures of about this many rows at most: large data need few states. */
    private static final double ROWS_PER_WINDOW = 1e6;

    /** Chains start up to this far either way from the starting log(lambda), so that R-hat has power. */
    private static final double SCATTER = 3;

    private static final int SEARCH_ROUNDS = 4;
    private static final int SEARCH_ITERATIONS = 6;
    private static final int MOST_NEWTON_STEPS = 50;
    private static final int MOST_HALVINGS = 40;

    /** Newton's method stops when a step gains less than this in the log posterior. */
    private static final double SMALLEST_GAIN = 0.5;

    private static final int ITERATIONS_PER_SURVEY = 60;
    private static final int MOST_SURVEYS = 12;

    private final BlockMoves[] blocks;
    private final Posterior posterior;
    private final State state;
    private final Moments moments;
    private final int[] ends = new int[WINDOW_ENDS.length];
    private final int surveySpacing;
    private final List<double[]> snapshots = new ArrayList<>();
    private int window;

    Warmup(BlockMoves[] blocks, Posterior posterior, State state, int length) {
        this.blocks = blocks;
        this.posterior = posterior;
        this.state = state;
        moments = new Moments(posterior);
        for (int i = 0; i < ends.length; i++) {
            ends[i] = (int) (WINDOW_ENDS[i] * length);
        }
        int surveys = Math.min(MOST_SURVEYS, 1 + length / ITERATIONS_PER_SURVEY);
        surveySpacing = Math.max(1, (lastEnd() - ends[ends.length - 2]) / surveys);
    }

    void begin(RandomStream random) {
        Scales scales = state.scales;
        for (int scale = 0; scales.isLambda(scale); scale++) {
            scales.setNatural(scale, Math.exp(scales.free[scale] + SCATTER * (2 * random.uniform() - 1)));
        }
        for (int round = 0; round < SEARCH_ROUNDS; round++) {
            climb();
            for (BlockMoves block : blocks) {
                block.catchUp();
                block.sliceScales();
            }
        }
        climb();
        if (lastEnd() == 0) {
            finish();
        }
    }

    /** Returns whether an iteration is early enough for the scales to need slice steps. */
    boolean isSearching(int iteration) {
        return iteration <= Math.min(SEARCH_ITERATIONS, lastEnd());
    }

    /** Learns from the state after an iteration; returns whether the references changed. */
    boolean observe(int iteration) {
        if (iteration > lastEnd()) {
            return false;
        }
        while (ends[window] < iteration) {
            window++;
        }
        int left = ends[window] - iteration;
        int length = ends[window] - (window == 0 ? 0 : ends[window - 1]);
        double affordable = Math.max(FEWEST_STATES, ROWS_PER_WINDOW / posterior.model.rows());
        if (left % Math.max(1, (int) (length / affordable)) == 0) {
            moments.add(state);
        }
        if (window == ends.length - 1 && left > 0 && left % surveySpacing == 0) {
            snapshots.add(state.save());
        }
        if (left == 0 && moments.count() >= FEWEST_STATES) {
            moments.teach(blocks, state.scales);
        }
        if (iteration == lastEnd()) {
            finish();
        }
        return left == 0;
    }

    private int lastEnd() {
        return ends[ends.length - 1];
    }

    /** Tabulates each scale at the snapshots; the last of them is the present state. */
    private void finish() {
        moments.release();
        snapshots.add(state.save());
        for (double[] snapshot : snapshots) {
            state.load(snapshot);
            for (BlockMoves block : blocks) {
                block.catchUp();
                block.walker.locate();
                for (ScaleMove move : block.scaleMoves) {
                    move.survey();
                }
            }
        }
        snapshots.clear();
        for (BlockMoves block : blocks) {
            for (ScaleMove move : block.scaleMoves) {
                move.adoptSurveys();
            }
        }
    }

    /** Climbs to the coefficients' mode for the present scales, leaving Laplace's references. */
    private void climb() {
        posterior.evaluate(state);
        double gain = Double.POSITIVE_INFINITY;
        for (int steps = 0; steps < MOST_NEWTON_STEPS && gain > SMALLEST_GAIN; steps++) {
            moments.add(state);
            moments.teach(blocks, state.scales);
            double before = state.logDensity;
            for (BlockMoves block : blocks) {
                block.catchUp();
                stepTowardsMean(block.walker);
            }
            gain = state.logDensity - before;
        }
    }

    private void stepTowardsMean(Walker walker) {
        walker.locate();
        double[] z = new double[walker.z.length];
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            Arrays.fill(z, 0);
            Kernels.addScaled(1 - Math.scalb(1.0, -halvings), walker.z, z, z.length);
            walker.candidate.copyPosition(state);
            walker.frame.place(z, walker.candidate.theta);
            posterior.evaluate(walker.candidate);
            if (walker.candidate.logDensity >= state.logDensity) {
                state.adopt(walker.candidate);
                return;
            }
        }
    }
}
