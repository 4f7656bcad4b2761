package gsbps.whitening;

import gsbps.math.Factorisation;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import java.util.Arrays;

/**
 * The change of variables that makes a block nearly standard normal, for given hyperparameters and local
 * weights. If the reference and the prior have precision R R' and gradient g at the centre, the
 * displacement from the centre is R'^-1 (R^-1 g + z).
 */
public final class Whitening {
    private final GaussianReference reference;
    private final BlockCoordinates block;
    private final Posterior posterior;
    private final Factorisation root;
    private final double[] precision;
    private final double[] gradient;
    private final double[] shift;
    private final double[] work;

    /** Reserves room; {@link #build} makes it ready. */
    public Whitening(GaussianReference reference, Posterior posterior) {
        this.reference = reference;
        this.posterior = posterior;
        block = reference.coordinates;
        root = block.shape.newFactorisation();
        precision = new double[block.shape.length()];
        gradient = new double[reference.slope.length];
        shift = block.newVector();
        work = block.newVector();
    }

    /** Builds the whitening for a state's hyperparameters and local weights; its coefficients play no part. */
    public void build(State state) {
        assemble(state);
        root.factorise(precision);
        findShift(state, block.shape.factorisationCost());
    }

    /** Like {@link #build}, for a state whose precision differs from a known whitening's from some coordinate on. */
    void rebuild(State state, Whitening known, int firstChanged) {
        assemble(state);
        findShift(state, root.refactorise(precision, known.root, firstChanged));
    }

    private void assemble(State state) {
        double information = state.hyper.information();
        double[] curvature = reference.curvature;
        for (int i = 0; i < precision.length; i++) {
            precision[i] = information * curvature[i];
        }
        block.addPenalties(state, precision);
    }

    private void findShift(State state, double multiplications) {
        posterior.work.addFactorisation(block.shape, multiplications);
        double information = state.hyper.information();
        double[] slope = reference.slope;
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = information * slope[i];
        }
        state.coefficientPrior(reference.centre, gradient);
        whitenGradient(gradient, shift);
    }

    /** Returns the log of the Jacobian of the coefficients by z. */
    public double logJacobian() {
        return -root.logDeterminant();
    }

    /** Sets the block's coefficients from z. */
    public void place(double[] z, double[] theta) {
        for (int i = 0; i < block.size; i++) {
            work[i] = shift[i] + z[i];
        }
        root.solveTransposed(work);
        posterior.work.addSolve(block.shape);
        block.expand(work, reference.centre, theta);
    }

    /** The inverse of {@link #place}. */
    public void whiten(double[] theta, double[] z) {
        block.contract(theta, reference.centre, z);
        root.multiplyTransposed(z);
        for (int i = 0; i < block.size; i++) {
            z[i] -= shift[i];
        }
    }

    /** Writes how far the block's mean moves if its gradient gains a multiple of a pull; both are by coefficient. */
    public void respond(double[] pull, double multiple, double[] response) {
        whitenGradient(pull, work);
        root.solveTransposed(work);
        for (int i = 0; i < block.size; i++) {
            work[i] *= multiple;
        }
        Arrays.fill(response, 0);
        block.expand(work, response, response);
    }

    /** Turns a gradient by the coefficients into one by z. */
    public void whitenGradient(double[] byCoefficient, double[] byZ) {
        block.pullBack(byCoefficient, byZ);
        root.solve(byZ);
        posterior.work.addSolve(block.shape);
    }
}
