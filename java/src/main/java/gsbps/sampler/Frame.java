package gsbps.sampler;

import gsbps.math.BorderedCholesky;

/**
 * The change of variables that makes a block nearly standard normal, for given scales and local
 * weights. If the reference and the prior have precision R R' and gradient g at the centre, the
 * displacement from the centre is R'^-1 (R^-1 g + z).
 */
final class Frame {
    private final Reference reference;
    private final Block block;
    private final Posterior posterior;
    private final BorderedCholesky root;
    private final double[] precision;
    private final double[] gradient;
    private final double[] shift;
    private final double[] work;

    Frame(Reference reference, Posterior posterior) {
        this.reference = reference;
        this.posterior = posterior;
        block = reference.block;
        root = new BorderedCholesky(block.shape);
        precision = new double[block.shape.length()];
        gradient = new double[reference.slope.length];
        shift = block.newVector();
        work = block.newVector();
    }

    /** Builds the frame for a state's scales and local weights; its coefficients play no part. */
    void build(State state) {
        double information = state.scales.information();
        double[] curvature = reference.curvature;
        for (int i = 0; i < precision.length; i++) {
            precision[i] = information * curvature[i];
        }
        block.addPenalties(state, precision);
        root.factorise(precision);
        posterior.work.addFactorisation(block.shape);
        double[] slope = reference.slope;
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = information * slope[i];
        }
        posterior.coefficientPrior(state, reference.centre, gradient);
        whitenGradient(gradient, shift);
    }

    /** Returns the log of the Jacobian of the coefficients by z. */
    double logJacobian() {
        return -root.logDeterminant();
    }

    /** Sets the block's coefficients from z. */
    void place(double[] z, double[] theta) {
        for (int i = 0; i < block.size; i++) {
            work[i] = shift[i] + z[i];
        }
        root.solveTransposed(work);
        posterior.work.addSolve(block.shape);
        block.expand(work, reference.centre, theta);
    }

    /** The inverse of {@link #place}. */
    void whiten(double[] theta, double[] z) {
        block.contract(theta, reference.centre, z);
        root.multiplyTransposed(z);
        for (int i = 0; i < block.size; i++) {
            z[i] -= shift[i];
        }
    }

    /** Turns a gradient by the coefficients into one by z. */
    void whitenGradient(double[] byCoefficient, double[] byZ) {
        block.pullBack(byCoefficient, byZ);
        root.solve(byZ);
        posterior.work.addSolve(block.shape);
    }
}
