package gsbps.sampler;

import gsbps.math.Kernels;
import java.util.Arrays;

/**
 * Averages of the likelihood's derivatives over some states. The reference with these averages is
 * the Gaussian closest to the posterior in the variational sense; for one state it is Laplace's.
 */
final class Moments {
    private final Posterior posterior;
    private final double[] centre;
    private final double[] slope;
    private final double[] gradient;
    private double[] curvatures;
    private double information;
    private int count;

    Moments(Posterior posterior) {
        this.posterior = posterior;
        curvatures = new double[posterior.model.rows()];
        centre = new double[posterior.model.coefficients()];
        slope = new double[centre.length];
        gradient = new double[centre.length];
    }

    /** Adds a state, whose gradient must be up to date. */
    void add(State state) {
        posterior.addCurvatures(state, curvatures);
        Arrays.fill(gradient, 0);
        posterior.coefficientPrior(state, state.theta, gradient);
        Kernels.addScaled(1, state.gradient, slope, slope.length);
        Kernels.addScaled(-1, gradient, slope, slope.length);
        Kernels.addScaled(state.scales.information(), state.theta, centre, centre.length);
        information += state.scales.information();
        count++;
    }

    int count() {
        return count;
    }

    /** Sets each block's reference from the states added, and forgets them. */
    void teach(Walker[] walkers, Scales scales) {
        for (double[] sums : new double[][] {curvatures, centre, slope}) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] /= information;
            }
        }
        for (Walker walker : walkers) {
            walker.reference.set(curvatures, centre, slope);
            if (walkers.length > 1) {
                walker.reference.calibrate(scales);
            }
        }
        Arrays.fill(curvatures, 0);
        Arrays.fill(centre, 0);
        Arrays.fill(slope, 0);
        information = 0;
        count = 0;
    }

    /** Frees the one array that is as long as the data. */
    void release() {
        curvatures = new double[0];
    }
}
