package gsbps.sampler;

import gsbps.family.Family;
import gsbps.family.Rows;
import gsbps.math.Cancellation;
import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.model.Penalty;
import gsbps.model.Slab;
import java.util.Arrays;

/** One chain's passes over the data: the log posterior, with delta integrated out, and its derivatives. */
final class Posterior {
    final Model model;
    final Rows workspace;
    final Work work;
    private final Family family;
    private final Slab[] slabs;
    private final Penalty[] penalties;

    Posterior(Model model) {
        this.model = model;
        workspace = model.newWorkspace();
        work = new Work(model, workspace);
        family = model.family();
        slabs = model.slabs().toArray(new Slab[0]);
        penalties = new Penalty[model.termCount()];
        for (int term = 0; term < penalties.length; term++) {
            penalties[term] = model.term(term).penalty();
        }
    }

    /** Sets the state's log density, leaving out the local weights' own prior, and its gradient. */
    void evaluate(State state) {
        double logLikelihood = likelihood(state.theta, state.scales.parameters, state.gradient, true);
        double logPrior = coefficientPrior(state, state.theta, state.gradient);
        state.logDensity = Require.logDensity(logLikelihood + logPrior + state.scales.logDensity());
    }

    /** Like {@link #evaluate}, for a proposal that may have diverged; returns its log density. */
    double evaluateIfTame(State state) {
        if (Kernels.sumOfSquares(state.theta, state.theta.length) < Walker.DIVERGENCE) {
            evaluate(state);
        } else {
            state.logDensity = Double.NEGATIVE_INFINITY;
        }
        return state.logDensity;
    }

    /** Sets the state's gradient alone, which is cheaper. */
    void differentiate(State state) {
        likelihood(state.theta, state.scales.parameters, state.gradient, false);
        coefficientPrior(state, state.theta, state.gradient);
    }

    /** Writes the log likelihood's gradient; the result is its value only if that is asked for. */
    double likelihood(double[] theta, double[] parameters, double[] gradient, boolean withValue) {
        Cancellation.check();
        work.addPass();
        Arrays.fill(gradient, 0);
        double sum = 0;
        for (Slab slab : slabs) {
            slab.predict(theta, workspace.eta());
            workspace.select(slab.response(), slab.weights(), slab.rows());
            sum += family.evaluate(workspace, parameters, withValue);
            slab.addGradient(workspace.score(), gradient);
        }
        return sum;
    }

    /** Returns minus half the penalties of any coefficients under the state's priors; adds the gradient. */
    double coefficientPrior(State state, double[] theta, double[] gradient) {
        double sum = 0;
        for (int term = 0; term < penalties.length; term++) {
            double lambda = state.scales.lambdas[term];
            sum += penalties[term].evaluate(theta, model.first(term), state.weights[term].omega, lambda, gradient);
        }
        return -sum / 2;
    }

    /** Returns the log posterior as a function of the scales, for a linear predictor of every row. */
    double givenPredictor(double[] eta, Scales scales) {
        Cancellation.check();
        work.addRows(model.rows());
        double sum = scales.logDensity();
        for (Slab slab : slabs) {
            System.arraycopy(eta, slab.firstRow(), workspace.eta(), 0, slab.rows());
            workspace.select(slab.response(), slab.weights(), slab.rows());
            sum += family.evaluate(workspace, scales.parameters, true);
        }
        return sum;
    }

    /** Writes the linear predictor of every row. */
    void predict(double[] theta, double[] eta) {
        for (Slab slab : slabs) {
            slab.predict(theta, workspace.eta());
            System.arraycopy(workspace.eta(), 0, eta, slab.firstRow(), slab.rows());
        }
    }

    /** Adds each row's curvature to its running sum. */
    void addCurvatures(State state, double[] sums) {
        double[] eta = workspace.eta();
        for (Slab slab : slabs) {
            slab.predict(state.theta, eta);
            double[] y = slab.response();
            double[] weights = slab.weights();
            for (int i = 0; i < y.length; i++) {
                sums[slab.firstRow() + i] += family.curvature(y[i], weights[i], eta[i], state.scales.parameters);
            }
        }
    }
}
