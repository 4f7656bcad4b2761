package gsbps.whitening;

import gsbps.math.Kernels;
import gsbps.posterior.State;
import java.util.Arrays;

/** Newton's method for the coefficients, block by block, with the hyperparameters held. */
public final class Newton {
    /** The method stops when a step gains less than this in the log posterior. */
    public static final double SMALLEST_GAIN = 0.5;

    /** At the mode itself a step loses this much at most, and need not be halved. */
    private static final double ROUNDING = 1e-6;

    private static final int MOST_STEPS = 50;
    private static final int MOST_HALVINGS = 40;

    private Newton() {}

    /** Climbs to the coefficients' mode, leaving Laplace's references. The learner must be empty. */
    public static void climb(WhitenedBlock[] blocks, ReferenceLearner learner) {
        State state = blocks[0].state;
        blocks[0].posterior.evaluate(state);
        double gain = Double.POSITIVE_INFINITY;
        for (int steps = 0; steps < MOST_STEPS && gain > SMALLEST_GAIN; steps++) {
            learner.add(state);
            learner.teach(blocks, state.hyper);
            double before = state.logDensity;
            for (WhitenedBlock block : blocks) {
                block.catchUp();
                stepTowardsMean(block);
            }
            gain = state.logDensity - before;
        }
    }

    private static void stepTowardsMean(WhitenedBlock block) {
        block.locate();
        double[] z = new double[block.z.length];
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            Arrays.fill(z, 0);
            Kernels.addScaled(1 - Math.scalb(1.0, -halvings), block.z, z, z.length);
            block.candidate.copyPosition(block.state);
            block.whitening.place(z, block.candidate.theta);
            block.posterior.evaluate(block.candidate);
            if (block.candidate.logDensity >= block.state.logDensity - ROUNDING) {
                block.state.adopt(block.candidate);
                return;
            }
        }
    }
}
