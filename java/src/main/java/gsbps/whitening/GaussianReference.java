package gsbps.whitening;

import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;

/**
 * A quadratic likeness of the log likelihood in one block: s (slope' d - d' curvature d / 2), where
 * d is the displacement from a centre and s is the information of the likelihood's parameters. It
 * shapes proposals only; the exact posterior decides on each.
 */
public final class GaussianReference {
    public final BlockCoordinates coordinates;
    final double[] curvature;
    public final double[] centre;

    /** By coefficient, not by coordinate. */
    final double[] slope;

    private final Posterior posterior;
    private final Hyperparameters learntAt;
    private final double[] anchor;

    /** The learnt slope less the actual gradient at the centre. */
    private final double[] correction;

    /** Creates a flat reference. */
    public GaussianReference(BlockCoordinates coordinates, Posterior posterior) {
        this.coordinates = coordinates;
        this.posterior = posterior;
        curvature = new double[coordinates.shape.length()];
        centre = new double[posterior.model.layout.coefficients()];
        slope = new double[centre.length];
        anchor = new double[centre.length];
        correction = new double[centre.length];
        learntAt = new Hyperparameters(posterior.model);
    }

    /** Takes the likelihood's curvature, and its gradient at a centre, both for unit information. */
    public void set(double[] dataCurvature, double[] newCentre, double[] newSlope) {
        coordinates.assemble(dataCurvature, curvature);
        System.arraycopy(newCentre, 0, centre, 0, centre.length);
        System.arraycopy(newSlope, 0, slope, 0, slope.length);
    }

    /** Prepares for {@link #follow}, which a model with several blocks needs. */
    void calibrate(Hyperparameters hyper) {
        learntAt.copy(hyper);
        posterior.likelihood(centre, learntAt.parameters(), correction, false);
        for (int i = 0; i < slope.length; i++) {
            correction[i] = slope[i] - correction[i] / learntAt.information();
        }
    }

    /** Adapts the slope to the coefficients outside the block, which its moves leave alone. */
    void follow(double[] theta) {
        System.arraycopy(theta, 0, anchor, 0, anchor.length);
        coordinates.copy(centre, anchor);
        posterior.likelihood(anchor, learntAt.parameters(), slope, false);
        for (int i = 0; i < slope.length; i++) {
            slope[i] = slope[i] / learntAt.information() + correction[i];
        }
    }
}
