package gsbps.gibbs;

import gsbps.math.Cancellation;
import gsbps.math.Kernels;
import gsbps.model.DrawLayout;
import gsbps.model.Likelihood;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;

/** The log posterior as a function of one hyperparameter on its sampling scale, such as the paper's log(rho). */
final class HyperparameterConditional implements LogDensity {
    private final DrawLayout layout;
    private final State state;
    private final Likelihood.Conditionals data;
    private final Hyperparameters trial;

    /** By term and root; the selected hyperparameter's term has them up to date. */
    private final double[][] energies;

    private int selected;

    HyperparameterConditional(State state, Likelihood.Conditionals data) {
        this.state = state;
        this.data = data;
        layout = state.model.layout;
        trial = new Hyperparameters(state.model);
        energies = new double[state.model.termCount()][];
        for (int term = 0; term < energies.length; term++) {
            energies[term] = new double[state.model.roots(term).length];
        }
    }

    /** Turns to a hyperparameter, with all else at the state's values. */
    void select(int which) {
        selected = which;
        trial.copy(state.hyper);
        int owner = layout.owner(which);
        for (int root = 0; owner != layout.likelihood() && root < energies[owner].length; root++) {
            energies[owner][root] = state.energy(owner, root);
        }
    }

    @Override
    public double at(double free) {
        Cancellation.check();
        if (!trial.allows(selected, free)) {
            return Double.NEGATIVE_INFINITY;
        }
        trial.set(selected, free);
        int owner = layout.owner(selected);
        if (owner == layout.likelihood()) {
            return trial.logDensity() + data.given(trial.parameters());
        }
        for (int root = 0; state.model.term(owner).precision().weighsRows() && root < energies[owner].length; root++) {
            energies[owner][root] = state.model.roots(owner)[root].energy(
                    state.theta, layout.first(owner), trial.rowWeights(owner, root));
        }
        return trial.logDensity()
                - Kernels.dot(trial.weights(owner), 0, energies[owner], 0, energies[owner].length) / 2;
    }
}
