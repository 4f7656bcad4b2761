package gsbps.posterior;

import gsbps.math.Cancellation;
import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.model.Work;
import java.util.Arrays;

/**
 * One chain's log posterior, with each delta integrated out, and its gradient. For a shaped term that is the sum of
 * the likelihood's gradient by its curve and the prior's by its latent coefficients.
 */
public final class Posterior {
    /** A point whose squared length is this has no posterior mass, and could overflow the likelihood. */
    public static final double DIVERGENCE = 1e100;

    public final Model model;
    public final Shapes shapes;
    public final Work work;
    public final Likelihood.Evaluator data;

    /** Creates one chain's workspace. */
    public Posterior(Model model) {
        this(model, model.shapedTerms());
    }

    private Posterior(Model model, int[] shapedTerms) {
        this.model = model;
        shapes = new Shapes(model, shapedTerms);
        work = new Work(model);
        data = model.likelihood.newEvaluator(work);
    }

    /** Returns the posterior of the model with every curve free, in which starting values and modes are sought. */
    public static Posterior withoutShapes(Model model) {
        return new Posterior(model, new int[0]);
    }

    /** Sets the state's log density, leaving out the local weights' own prior, and its gradient. */
    public void evaluate(State state) {
        double logLikelihood = likelihood(state.theta, state.hyper.parameters(), state.gradient, true);
        double logPrior = state.coefficientPrior(state.theta, state.gradient);
        state.logDensity = Require.logDensity(logLikelihood + logPrior + state.hyper.logDensity());
    }

    /** Like {@link #evaluate}, for a proposal that may have diverged; returns its log density. */
    public double evaluateIfTame(State state) {
        if (Kernels.sumOfSquares(state.theta, state.theta.length) < DIVERGENCE) {
            evaluate(state);
        } else {
            state.logDensity = Double.NEGATIVE_INFINITY;
        }
        return state.logDensity;
    }

    /** Like {@link #evaluateIfTame}, for a proposal that may also be beyond the cut-off of a shape's prior. */
    public double evaluateIfAllowed(State state) {
        state.logDensity = Double.NEGATIVE_INFINITY;
        return shapes.allow(state.theta) ? evaluateIfTame(state) : state.logDensity;
    }

    /** Sets the state's gradient alone, which is cheaper. */
    public void differentiate(State state) {
        likelihood(state.theta, state.hyper.parameters(), state.gradient, false);
        state.coefficientPrior(state.theta, state.gradient);
    }

    /** Writes the log likelihood's gradient; the result is its value only if that is asked for. */
    public double likelihood(double[] theta, double[] parameters, double[] gradient, boolean withValue) {
        Cancellation.check();
        work.addPass();
        Arrays.fill(gradient, 0);
        return data.evaluate(shapes.curves(theta), parameters, gradient, withValue);
    }
}
