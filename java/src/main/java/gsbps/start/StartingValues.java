package gsbps.start;

import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.posterior.LocalWeights;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Prior;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.GaussianReference;
import gsbps.whitening.Whitening;
import java.util.List;

/**
 * Step 1 of the paper: its starting values, overridden by any that the user gives. The coefficients are a
 * penalised least-squares fit to a transform of the response, such as log(y + 1).
 */
public final class StartingValues {
    /** No sound start has a log posterior this many times that of the zero vector. */
    private static final double OVERSHOOT = 100;

    private static final int MOST_HALVINGS = 60;

    private StartingValues() {}

    /** Returns the first state; {@code init} is empty, or a draw with NaN for defaults. */
    public static State of(List<BlockCoordinates> blocks, Posterior posterior, double[] init) {
        State state = new State(posterior.model);
        if (init.length > 0) {
            Require.length("the starting values", init.length, posterior.model.layout.drawLength());
            setHyperparameters(state, init);
        }
        for (BlockCoordinates block : blocks) {
            fitTransformedResponse(block, posterior, state);
        }
        shrinkOvershoot(posterior, state);
        if (init.length > 0) {
            setCoefficients(state, init);
        }
        posterior.evaluate(state);
        if (!Double.isFinite(state.logDensity)) {
            throw new IllegalArgumentException(
                    "The data are impossible at the starting values: check `init` and the offset.");
        }
        return state;
    }

    /** A fit that is weighted by huge counts can overshoot at the other rows, far beyond any misfit at 0. */
    private static void shrinkOvershoot(Posterior posterior, State state) {
        State atZero = state.newCandidate();
        atZero.hyper.copy(state.hyper);
        posterior.evaluate(atZero);
        double lowest = -OVERSHOOT * (1 + Math.abs(atZero.logDensity));
        posterior.evaluate(state);
        for (int halvings = 0; halvings < MOST_HALVINGS && state.logDensity < lowest; halvings++) {
            Kernels.addScaled(-0.5, state.theta, state.theta, state.theta.length);
            posterior.evaluate(state);
        }
    }

    /** A starting delta has no use, since delta is drawn first. */
    private static void setHyperparameters(State state, double[] init) {
        Model model = state.model;
        for (int which = 0; which < model.layout.hyperparameters(); which++) {
            double value = init[model.layout.place(which)];
            if (!Double.isNaN(value)) {
                Parameter parameter = model.hyperparameter(which);
                boolean isLambda = model.layout.isLambda(which);
                double upper = isLambda ? Prior.LARGEST_LAMBDA : parameter.upper();
                boolean inside = value > parameter.lower() && (isLambda ? value <= upper : value < upper);
                String rule = "between " + parameter.lower() + " and " + upper;
                Require.that(inside, "The starting " + parameter.name(), rule, value);
                state.hyper.setNatural(which, value);
            }
        }
        for (int term = 0; term < model.termCount(); term++) {
            LocalWeights weights = state.weights[term];
            for (int i = 0; i < weights.omega.length; i++) {
                double value = init[model.layout.placeOfLocalWeights(term) + i];
                weights.factors[0][i] = Double.isNaN(value) ? 1 : Require.positive("A starting omega", value);
            }
            weights.multiply();
        }
    }

    /** A centred smooth hands its mean to its carrier, so the starting curve is the user's. */
    private static void setCoefficients(State state, double[] init) {
        Model model = state.model;
        for (int i = 0; i < state.theta.length; i++) {
            state.theta[i] = Double.isNaN(init[i]) ? state.theta[i] : init[i];
        }
        Require.finite("A starting coefficient", state.theta);
        for (int term = 0; term < model.termCount(); term++) {
            double[] centring = model.term(term).centring();
            if (centring.length > 0) {
                double total = Kernels.dot(centring, 0, state.theta, model.layout.first(term), centring.length);
                model.levels.pass(term, total / Kernels.sum(centring, 0, centring.length), state.theta);
            }
        }
    }

    private static void fitTransformedResponse(BlockCoordinates block, Posterior posterior, State state) {
        double[] curvature = new double[state.model.likelihood.curvatureLength()];
        double[] slope = new double[state.theta.length];
        posterior.data.addRoughFit(state.theta, curvature, slope);
        // A whitening multiplies its reference by the information, which least squares must not feel.
        for (double[] values : new double[][] {curvature, slope}) {
            for (int i = 0; i < values.length; i++) {
                values[i] /= state.hyper.information();
            }
        }
        GaussianReference reference = new GaussianReference(block, posterior);
        reference.set(curvature, state.theta, slope);
        Whitening whitening = new Whitening(reference, posterior);
        whitening.build(state);
        whitening.place(block.newVector(), state.theta);
    }
}
