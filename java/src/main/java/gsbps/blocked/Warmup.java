package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.shape.ShapeStart;
import gsbps.start.Mode;
import gsbps.whitening.Newton;
import gsbps.whitening.ReferenceLearner;
import gsbps.whitening.ReferenceLearner.Pupil;
import gsbps.whitening.WhitenedBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Learns the blocked sampler's references and tables, for one chain in one mode.
 *
 * <p>The first references are Laplace's. They are relearnt from the draws at the end of three growing
 * windows. After the last, the hyperparameters are tabulated, and the remaining iterations settle the number
 * of Hamiltonian steps.
 */
final class Warmup {
    /** Where the windows end, as shares of warm-up. */
    private static final double[] WINDOW_ENDS = {0.08, 0.3, 0.8};

    /** Fewer states than this give a worse reference than the one in hand. */
    private static final int FEWEST_STATES = 8;

    /** A window adds curvatures of about this many rows at most: large data need few states. */
    private static final double ROWS_PER_WINDOW = 1e6;

    /** The furthest that a hyperparameter starts from its mode, in widths and in its own units. */
    private static final double SCATTER = 3;

    private static final int SEARCH_ITERATIONS = 2;
    private static final int ITERATIONS_PER_SURVEY = 60;
    private static final int MOST_SURVEYS = 12;
    private static final int MOST_ROUNDS = 20;

    /** A fall costs far less than new references, and gains only about half of what is left. */
    private static final int FALLS_PER_ROUND = 5;

    private final BlockMoves[] blocks;
    private final LocalMoves local;
    private final ShapeMoves[] shapes;
    private final WhitenedBlock[] whitened;
    private final Posterior posterior;
    private final State state;
    private final ReferenceLearner learner;
    private final int[] ends = new int[WINDOW_ENDS.length];
    private final int surveySpacing;
    private final List<double[]> snapshots = new ArrayList<>();
    private int window;

    Warmup(BlockMoves[] blocks, LocalMoves local, ShapeMoves[] shapes, Posterior posterior, State state, int length) {
        this.blocks = blocks;
        this.local = local;
        this.shapes = shapes;
        whitened = new WhitenedBlock[blocks.length];
        for (int i = 0; i < whitened.length; i++) {
            whitened[i] = blocks[i].whitened;
        }
        this.posterior = posterior;
        this.state = state;
        Stream<Pupil> pupils =
                Stream.concat(Arrays.stream(shapes).map(moves -> moves.reference), Arrays.stream(local.curves));
        learner = new ReferenceLearner(posterior, pupils.toArray(Pupil[]::new));
        for (int i = 0; i < ends.length; i++) {
            ends[i] = (int) (WINDOW_ENDS[i] * length);
        }
        int surveys = Math.min(MOST_SURVEYS, 1 + length / ITERATIONS_PER_SURVEY);
        surveySpacing = Math.max(1, (lastEnd() - ends[ends.length - 2]) / surveys);
    }

    /** Starts a few of its widths away from a mode, so that R-hat has power. */
    void beginNear(Mode mode, RandomStream random) {
        state.load(mode.position);
        for (int which = 0; which < mode.centre.length; which++) {
            double reach = SCATTER * Math.min(1, mode.widths[which]);
            state.hyper.setNearest(which, mode.centre[which] + reach * (2 * random.uniform() - 1));
        }
        ShapeStart.enter(posterior, state);
        Newton.climb(whitened, learner);
        approachShapes();
        if (lastEnd() == 0) {
            finish();
        }
    }

    /** Shaped curves and the blocks climb in turn, which also renews the references. */
    private void approachShapes() {
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; shapes.length > 0 && round < MOST_ROUNDS && gain > Newton.SMALLEST_GAIN; round++) {
            double before = state.logDensity;
            for (int fall = 0; fall < FALLS_PER_ROUND * shapes.length; fall++) {
                shapes[fall % shapes.length].trajectory.descend();
            }
            Newton.climb(whitened, learner);
            gain = state.logDensity - before;
        }
    }

    /** Returns whether the references and tables are final after an iteration. */
    boolean hasLearnt(int iteration) {
        return iteration >= lastEnd();
    }

    /** Returns whether an iteration is early enough for the hyperparameters to need slice steps. */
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
            learner.add(state);
        }
        if (window == ends.length - 1 && left > 0 && left % surveySpacing == 0) {
            snapshots.add(state.save());
        }
        if (left == 0 && learner.count() >= FEWEST_STATES) {
            learner.teach(whitened, state.hyper);
        }
        if (iteration == lastEnd()) {
            finish();
        }
        return left == 0;
    }

    private int lastEnd() {
        return ends[ends.length - 1];
    }

    /** Tabulates each hyperparameter at the snapshots; the last of them is the present state. */
    private void finish() {
        learner.release();
        snapshots.add(state.save());
        for (double[] snapshot : snapshots) {
            state.load(snapshot);
            local.forEach(HyperparameterMove::survey);
            for (BlockMoves block : blocks) {
                block.catchUp();
                for (HyperparameterMove move : block.tabulated) {
                    move.survey();
                }
            }
        }
        snapshots.clear();
        local.forEach(HyperparameterMove::adoptSurveys);
        for (BlockMoves block : blocks) {
            for (HyperparameterMove move : block.tabulated) {
                move.adoptSurveys();
            }
        }
    }
}
