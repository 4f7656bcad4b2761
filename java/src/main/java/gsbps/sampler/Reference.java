package gsbps.sampler;

/**
 * A quadratic likeness of the log likelihood in one block: s (slope' d - d' curvature d / 2), where
 * d is the displacement from a centre and s is the information of the family's parameters. It
 * shapes proposals only; the exact posterior decides on each.
 */
final class Reference {
    final Block block;
    final double[] curvature;
    final double[] centre;

    /** By coefficient, not by coordinate. */
    final double[] slope;

    private final Posterior posterior;
    private final Scales learntAt;
    private final double[] anchor;

    /** The learnt slope less the actual gradient at the centre. */
    private final double[] correction;

    Reference(Block block, Posterior posterior) {
        this.block = block;
        this.posterior = posterior;
        curvature = new double[block.shape.length()];
        centre = new double[posterior.model.coefficients()];
        slope = new double[centre.length];
        anchor = new double[centre.length];
        correction = new double[centre.length];
        learntAt = new Scales(posterior.model);
    }

    /** Takes the rows' curvatures and the gradient at a centre, both for unit information. */
    void set(double[] rowCurvatures, double[] newCentre, double[] newSlope) {
        block.crossProduct(rowCurvatures, curvature);
        System.arraycopy(newCentre, 0, centre, 0, centre.length);
        System.arraycopy(newSlope, 0, slope, 0, slope.length);
    }

    /** Prepares for {@link #follow}, which a model with several blocks needs. */
    void calibrate(Scales scales) {
        learntAt.copy(scales);
        posterior.likelihood(centre, learntAt.parameters, correction, false);
        for (int i = 0; i < slope.length; i++) {
            correction[i] = slope[i] - correction[i] / learntAt.information();
        }
    }

    /** Adapts the slope to the coefficients outside the block, which its moves leave alone. */
    void follow(double[] theta) {
        System.arraycopy(theta, 0, anchor, 0, anchor.length);
        block.copy(centre, anchor);
        posterior.likelihood(anchor, learntAt.parameters, slope, false);
        for (int i = 0; i < slope.length; i++) {
            slope[i] = slope[i] / learntAt.information() + correction[i];
        }
    }
}
