package gsbps.sampler;

import gsbps.family.Family;
import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.model.Prior;
import gsbps.model.Slab;

/**
 * The paper's starting values, overridden by any that the user gives. The coefficients are a
 * penalised least-squares fit to a transform of the response, such as log(y + 1).
 */
final class StartingValues {
    /** No sound start has a log posterior this many times that of the zero vector. */
    private static final double OVERSHOOT = 100;

    private static final int MOST_HALVINGS = 60;

    private StartingValues() {}

    /** Returns the first state; {@code init} is empty, or a draw with NaN for defaults. */
    static State of(Plan plan, Posterior posterior, double[] init) {
        State state = new State(plan.model);
        if (init.length > 0) {
            Require.length("the starting values", init.length, plan.model.drawLength());
            setHyperparameters(state, init);
        }
        for (Block block : plan.blocks) {
            fitTransformedResponse(block, posterior, state);
        }
        shrinkOvershoot(posterior, state);
        if (init.length > 0) {
            setCoefficients(plan, state, init);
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
        atZero.scales.copy(state.scales);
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
        int at = model.coefficients();
        for (int term = 1; term < model.termCount(); term++) {
            if (!Double.isNaN(init[at])) {
                Require.that(
                        init[at] > 0 && init[at] <= Prior.LARGEST_LAMBDA, "A starting lambda", "in (0, 1e8]", init[at]);
                state.scales.setNatural(Scales.ofTerm(term), init[at]);
            }
            at += 2;
            for (int i = 0;
                    model.term(term).penalty().isAdaptive() && i < state.weights[term].omega.length;
                    i++, at++) {
                state.weights[term].factors[0][i] =
                        Double.isNaN(init[at]) ? 1 : Require.positive("A starting omega", init[at]);
            }
            state.weights[term].multiply();
        }
        for (int scale = state.scales.firstParameter(); at < init.length; scale++, at++) {
            Parameter parameter = state.scales.parameter(scale);
            if (!Double.isNaN(init[at])) {
                boolean inside = init[at] > parameter.lower() && init[at] < parameter.upper();
                String rule = "between " + parameter.lower() + " and " + parameter.upper();
                Require.that(inside, "The starting " + parameter.name(), rule, init[at]);
                state.scales.setNatural(scale, init[at]);
            }
        }
    }

    /** A centred smooth hands its mean to its carrier, so the starting curve is the user's. */
    private static void setCoefficients(Plan plan, State state, double[] init) {
        Model model = plan.model;
        for (int i = 0; i < state.theta.length; i++) {
            state.theta[i] = Double.isNaN(init[i]) ? state.theta[i] : init[i];
        }
        Require.finite("A starting coefficient", state.theta);
        for (int term = 1; term < model.termCount(); term++) {
            double[] centring = model.term(term).centring();
            if (centring.length > 0) {
                double total = Kernels.dot(centring, 0, state.theta, model.first(term), centring.length);
                plan.columns.passLevel(term, total / Kernels.sum(centring, 0, centring.length), state.theta);
            }
        }
    }

    private static void fitTransformedResponse(Block block, Posterior posterior, State state) {
        Model model = state.model;
        Family family = model.family();
        double[] weights = new double[model.rows()];
        double[] slope = new double[model.coefficients()];
        double[] residuals = posterior.workspace.eta();
        for (Slab slab : model.slabs()) {
            slab.predict(state.theta, residuals);
            for (int i = 0; i < slab.rows(); i++) {
                double y = slab.response()[i];
                // The frame multiplies a reference by the information, which least squares must not feel.
                double weight = family.startWeight(y, slab.weights()[i]) / state.scales.information();
                weights[slab.firstRow() + i] = weight;
                residuals[i] = weight * (family.start(y, slab.weights()[i]) - residuals[i]);
            }
            slab.addGradient(residuals, slope);
        }
        Reference reference = new Reference(block, posterior);
        reference.set(weights, state.theta, slope);
        Frame frame = new Frame(reference, posterior);
        frame.build(state);
        frame.place(block.newVector(), state.theta);
    }
}
