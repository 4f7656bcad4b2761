package gsbps.sampler;

import gsbps.math.Kernels;
import java.util.Arrays;

/** Newton's method for the coefficients, block by block, with the scales held. */
final class Newton {
    /** The method stops when a step gains less than this in the log posterior. */
    static final double SMALLEST_GAIN = 0.5;

    /** At the mode itself a step loses this much at most, and need not be halved. */
    private static final double ROUNDING = 1e-6;

    private static final int MOST_STEPS = 50;
    private static final int MOST_HALVINGS = 40;

    private Newton() {}

    /** Climbs to the coefficients' mode, leaving Laplace's references. The moments must be empty. */
    static void climb(Walker[] walkers, Moments moments) {
        State state = walkers[0].state;
        walkers[0].posterior.evaluate(state);
        double gain = Double.POSITIVE_INFINITY;
        for (int steps = 0; steps < MOST_STEPS && gain > SMALLEST_GAIN; steps++) {
            moments.add(state);
            moments.teach(walkers, state.scales);
            double before = state.logDensity;
            for (Walker walker : walkers) {
                walker.catchUp();
                stepTowardsMean(walker);
            }
            gain = state.logDensity - before;
        }
    }

    private static void stepTowardsMean(Walker walker) {
        walker.locate();
        double[] z = new double[walker.z.length];
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            Arrays.fill(z, 0);
            Kernels.addScaled(1 - Math.scalb(1.0, -halvings), walker.z, z, z.length);
            walker.candidate.copyPosition(walker.state);
            walker.frame.place(z, walker.candidate.theta);
            walker.posterior.evaluate(walker.candidate);
            if (walker.candidate.logDensity >= walker.state.logDensity - ROUNDING) {
                walker.state.adopt(walker.candidate);
                return;
            }
        }
    }
}
