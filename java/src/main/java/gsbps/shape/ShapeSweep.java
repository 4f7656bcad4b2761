package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;

/**
 * A shaped term's share of a Gibbs sweep: slice steps on the exact posterior, which need no tuning. One latent
 * coefficient can move all of the curve beyond it, so no step is cheaper than a pass over the data. The steps
 * therefore add bumps of every width to the latent differences, and a {@link SmoothnessMove} follows.
 */
public final class ShapeSweep {
    private static final int FEWEST_STEPS = 4;
    private static final int DIFFERENCES_PER_STEP = 5;

    /** A slice's first width, in standard deviations of a free curve. */
    private static final double DEVIATIONS = 4;

    private final ShapeReference reference;
    private final State state;
    private final State trial;
    private final RandomStream random;
    private final SmoothnessMove smoothness;
    private final int size;
    private final double[][] penalty;
    private final double[] origin;
    private final double[] bump;
    private final double[] latent;
    private final LogDensity alongBump = this::afterStep;

    /** Creates the sweep. Its likeness is a rough one that depends on the data alone. */
    public ShapeSweep(int term, Posterior posterior, State state, RandomStream random) {
        this.state = state;
        this.random = random;
        reference = new ShapeReference(term, posterior, state);
        double[] zeros = new double[state.theta.length];
        double[] curvature = new double[state.model.likelihood.curvatureLength()];
        double[] slope = new double[zeros.length];
        posterior.data.addRoughFit(zeros, curvature, slope);
        reference.set(curvature, zeros, slope);
        trial = state.newCandidate();
        smoothness = new SmoothnessMove(reference, random);
        size = reference.size;
        penalty = new double[size][size];
        origin = new double[size];
        bump = new double[size];
        latent = new double[size];
    }

    /** Moves the state. Its lambda moves with delta integrated out. */
    public void sweep() {
        reference.catchUp();
        reference.penalty(state.hyper, penalty);
        trial.hyper.copy(state.hyper);
        for (int step = 0; step < FEWEST_STEPS + size / DIFFERENCES_PER_STEP; step++) {
            drawBump();
            double precision =
                    ShapeReference.quadratic(penalty, bump) + ShapeReference.quadratic(reference.curvature, bump);
            slice(precision > 0 ? DEVIATIONS / Math.sqrt(precision) : 1);
        }
        reference.posterior.evaluate(state);
        smoothness.move();
    }

    /** A triangle, or half of the time two of opposite signs, which leave the curve beyond them as it is. */
    private void drawBump() {
        int peak = (int) (random.uniform() * size);
        double reach = Math.pow(2.0 * size, random.uniform());
        boolean paired = random.uniform() < 0.5;
        for (int j = 0; j < size; j++) {
            double counterpart = paired ? Math.max(0, 1 - Math.abs(j - peak - reach) / reach) : 0;
            bump[j] = Math.max(0, 1 - Math.abs(j - peak) / reach) - counterpart;
        }
    }

    private void slice(double width) {
        reference.locate(state, origin);
        // The slice sampler's last evaluation is at the point that it returns.
        SliceSampler.step(alongBump, 0, width, random);
        // Only rounding at the prior's cut-off can leave that point without a density.
        if (trial.logDensity > Double.NEGATIVE_INFINITY) {
            state.copyPosition(trial);
        }
    }

    private double afterStep(double step) {
        System.arraycopy(origin, 0, latent, 0, size);
        Kernels.addScaled(step, bump, latent, size);
        reference.place(latent, trial);
        return reference.posterior.evaluateIfAllowed(trial);
    }
}
