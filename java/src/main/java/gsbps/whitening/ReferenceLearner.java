package gsbps.whitening;

import gsbps.math.Kernels;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import java.util.Arrays;

/**
 * Averages of the likelihood's derivatives over some states. The reference with these averages is
 * the Gaussian closest to the posterior in the variational sense; for one state it is Laplace's.
 */
public final class ReferenceLearner {
    private final Posterior posterior;
    private final Pupil[] pupils;
    private final double[] centre;
    private final double[] slope;
    private final double[] gradient;
    private double[] curvatures;
    private double information;
    private int count;

    /** A likeness of the likelihood that is no block's. */
    public interface Pupil {
        /** Takes the likelihood's curvature, and its gradient at a centre, both for unit information. */
        void set(double[] curvature, double[] centre, double[] gradient);
    }

    /** Starts with no states. Any pupils are taught along with the blocks. */
    public ReferenceLearner(Posterior posterior, Pupil... pupils) {
        this.pupils = pupils.clone();
        this.posterior = posterior;
        curvatures = new double[posterior.model.likelihood.curvatureLength()];
        centre = new double[posterior.model.layout.coefficients()];
        slope = new double[centre.length];
        gradient = new double[centre.length];
    }

    /** Adds a state, whose gradient must be up to date. */
    public void add(State state) {
        double[] curves = posterior.shapes.curves(state.theta);
        posterior.data.addCurvature(curves, state.hyper.parameters(), curvatures);
        Arrays.fill(gradient, 0);
        state.coefficientPrior(state.theta, gradient);
        Kernels.addScaled(1, state.gradient, slope, slope.length);
        Kernels.addScaled(-1, gradient, slope, slope.length);
        Kernels.addScaled(state.hyper.information(), curves, centre, centre.length);
        information += state.hyper.information();
        count++;
    }

    /** Returns the number of states added. */
    public int count() {
        return count;
    }

    /** Sets each block's reference from the states added, and forgets them. */
    public void teach(WhitenedBlock[] blocks, Hyperparameters hyper) {
        for (double[] sums : new double[][] {curvatures, centre, slope}) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] /= information;
            }
        }
        for (WhitenedBlock block : blocks) {
            block.reference.set(curvatures, centre, slope);
            if (block.hasNeighbours) {
                block.reference.calibrate(hyper);
            }
        }
        for (Pupil pupil : pupils) {
            pupil.set(curvatures, centre, slope);
        }
        Arrays.fill(curvatures, 0);
        Arrays.fill(centre, 0);
        Arrays.fill(slope, 0);
        information = 0;
        count = 0;
    }

    /** Frees the one array that is as long as the data. */
    public void release() {
        curvatures = new double[0];
    }
}
