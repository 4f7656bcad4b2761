package gsbps.posterior;

import gsbps.math.Require;
import gsbps.model.DrawLayout;
import gsbps.model.Model;
import gsbps.term.Root;
import java.util.Arrays;

/** A chain's position, with the log posterior and its gradient as last evaluated. */
public final class State {
    public final Model model;

    /** By term. */
    public final LocalWeights[] weights;

    /** By lambda. They are no part of a position: samplers draw them afresh before they use or report them. */
    public final double[] deltas;

    public double[] theta;
    public double[] gradient;
    public Hyperparameters hyper;
    public double logDensity;

    /** Starts with coefficients of 0 and the default hyperparameters. */
    public State(Model model) {
        this(model, new LocalWeights[model.termCount()]);
        for (int term = 0; term < weights.length; term++) {
            weights[term] = new LocalWeights(model.term(term).precision());
        }
    }

    private State(Model model, LocalWeights[] weights) {
        this.model = model;
        this.weights = weights;
        deltas = new double[model.layout.hyperparameters()];
        theta = new double[model.layout.coefficients()];
        gradient = new double[theta.length];
        hyper = new Hyperparameters(model);
    }

    /** Returns room for proposals, which shares this state's local weights. */
    public State newCandidate() {
        return new State(model, weights);
    }

    /** Takes another's coefficients and hyperparameters. */
    public void copyPosition(State other) {
        System.arraycopy(other.theta, 0, theta, 0, theta.length);
        hyper.copy(other.hyper);
    }

    /** Takes over an accepted candidate's values, leaving it the old arrays. */
    public void adopt(State candidate) {
        double[] oldTheta = theta;
        double[] oldGradient = gradient;
        Hyperparameters oldHyper = hyper;
        theta = candidate.theta;
        gradient = candidate.gradient;
        hyper = candidate.hyper;
        logDensity = candidate.logDensity;
        candidate.theta = oldTheta;
        candidate.gradient = oldGradient;
        candidate.hyper = oldHyper;
    }

    /** Returns the weights on the rows of one of a term's roots: local ones, its prior's own, or mostly none. */
    public double[] omega(int term, int root) {
        return root == 0 && weights[term].omega.length > 0 ? weights[term].omega : hyper.rowWeights(term, root);
    }

    /** Returns the {@link Root#energy} of a term's coefficients under one of its roots. */
    public double energy(int term, int root) {
        return model.roots(term)[root].energy(theta, model.layout.first(term), omega(term, root));
    }

    /** Writes lambda omega difference^2 / 2 for each of a term's local weights. */
    public void localEnergies(int term, double[] energies) {
        Root differences = model.roots(term)[0];
        double lambda = hyper.weights(term)[0];
        for (int i = 0; i < energies.length; i++) {
            double difference = differences.times(i, theta, model.layout.first(term));
            energies[i] = lambda * weights[term].omega[i] * difference * difference / 2;
        }
    }

    /** Returns x' Q x for a term's part of any coefficients x, and subtracts Q x from a gradient. */
    public double penalty(int term, double[] x, double[] someGradient) {
        Root[] roots = model.roots(term);
        double[] rootWeights = hyper.weights(term);
        int first = model.layout.first(term);
        double sum = 0;
        for (int root = 0; root < roots.length; root++) {
            sum += rootWeights[root]
                    * roots[root].evaluate(x, first, omega(term, root), rootWeights[root], someGradient);
        }
        return sum;
    }

    /** Returns the log prior of any coefficients, less its normaliser, and adds its gradient. */
    public double coefficientPrior(double[] x, double[] someGradient) {
        double sum = 0;
        for (int term = 0; term < weights.length; term++) {
            sum += model.layout.size(term) == 0 ? 0 : penalty(term, x, someGradient);
        }
        return -sum / 2;
    }

    /** Returns the log density with the local weights' own prior. */
    public double logPosterior() {
        double sum = logDensity;
        for (LocalWeights local : weights) {
            sum += local.logPrior();
        }
        return sum;
    }

    /** Writes a draw, followed by the log posterior. */
    void report(double[] draw) {
        DrawLayout layout = model.layout;
        System.arraycopy(theta, 0, draw, 0, theta.length);
        for (int which = 0; which < deltas.length; which++) {
            draw[layout.place(which)] = hyper.natural(which);
            if (layout.isLambda(which)) {
                draw[layout.place(which) + 1] = deltas[which];
            }
        }
        for (int term = 0; term < weights.length; term++) {
            System.arraycopy(
                    weights[term].omega, 0, draw, layout.placeOfLocalWeights(term), weights[term].omega.length);
        }
        draw[layout.drawLength()] = logPosterior();
    }

    /** Returns the position, exactly. */
    public double[] save() {
        DrawLayout layout = model.layout;
        double[] position = Arrays.copyOf(theta, layout.savedLength());
        System.arraycopy(hyper.free, 0, position, layout.saved(0), hyper.free.length);
        for (int term = 0; term < weights.length; term++) {
            weights[term].save(position, layout.savedFactors(term));
        }
        return position;
    }

    /** Goes to a position that {@link #save} gave. */
    public void load(double[] position) {
        DrawLayout layout = model.layout;
        Require.length("a saved position", Require.finite("A saved position", position).length, layout.savedLength());
        System.arraycopy(position, 0, theta, 0, theta.length);
        for (int which = 0; which < hyper.free.length; which++) {
            hyper.stage(which, position[layout.saved(which)]);
        }
        hyper.settle();
        for (int term = 0; term < weights.length; term++) {
            weights[term].load(position, layout.savedFactors(term));
        }
    }
}
