package gsbps.posterior;

import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.model.DrawLayout;
import gsbps.model.Model;
import gsbps.term.Precision;
import gsbps.term.Prior;
import gsbps.term.Root;
import java.util.Arrays;

/**
 * The values of a model's hyperparameters, numbered as in its {@link DrawLayout}, on the unbounded scales on
 * which they are moved: log(lambda), for one. What follows from them is kept up to date.
 */
public final class Hyperparameters {
    private static final double LOWEST_LOG_LAMBDA = Math.log(Prior.SMALLEST_LAMBDA);
    private static final double HIGHEST_LOG_LAMBDA = Math.log(Prior.LARGEST_LAMBDA);

    /** On the sampling scales. Only {@link #set} and {@link #stage} may change them. */
    public final double[] free;

    private final Model model;
    private final DrawLayout layout;
    private final double[] logPriors;

    /** By owner: the values on their own scales, and half a log determinant or the likelihood's normaliser. */
    private final double[][] values;

    private final double[] normalisers;

    /** By term and root. */
    private final double[][] weights;

    /** By term, root and row; empty for most priors. */
    private final double[][][] rowWeights;

    /** By owner, whether it waits for {@link #settle}. */
    private final boolean[] staged;

    private double information;

    /** Starts at each one's default. */
    public Hyperparameters(Model model) {
        this.model = model;
        layout = model.layout;
        free = new double[layout.hyperparameters()];
        logPriors = new double[free.length];
        values = new double[layout.likelihood() + 1][];
        normalisers = new double[values.length];
        staged = new boolean[values.length];
        weights = new double[model.termCount()][];
        rowWeights = new double[weights.length][][];
        for (int owner = 0; owner < values.length; owner++) {
            values[owner] = new double[layout.hyperparametersOf(owner)];
        }
        for (int term = 0; term < weights.length; term++) {
            Root[] roots = model.roots(term);
            boolean weighsRows = model.term(term).precision().weighsRows();
            weights[term] = new double[roots.length];
            rowWeights[term] = new double[roots.length][];
            Arrays.setAll(rowWeights[term], root -> new double[weighsRows ? roots[root].rows() : 0]);
        }
        for (int which = 0; which < free.length; which++) {
            Parameter parameter = model.hyperparameter(which);
            store(which, Kernels.clamp(parameter.toFree(parameter.start()), lowest(which), highest(which)));
        }
        for (int owner = 0; owner < values.length; owner++) {
            update(owner);
        }
    }

    /** Returns the lower end of a sampling scale. */
    public double lowest(int which) {
        return layout.isLambda(which) ? LOWEST_LOG_LAMBDA : -Parameter.FREE_LIMIT;
    }

    /** Returns the upper end of a sampling scale. */
    public double highest(int which) {
        return layout.isLambda(which) ? HIGHEST_LOG_LAMBDA : Parameter.FREE_LIMIT;
    }

    /** Returns whether a value lies between those ends. */
    public boolean allows(int which, double value) {
        return value >= lowest(which) && value <= highest(which);
    }

    /** Sets one on its sampling scale. */
    public void set(int which, double value) {
        store(which, value);
        update(layout.owner(which));
    }

    /** Sets one of several. What follows from them, which can cost a pass over the data, waits for {@link #settle}. */
    public void stage(int which, double value) {
        store(which, value);
        staged[layout.owner(which)] = true;
    }

    /** Brings up to date what follows from the staged values. */
    public void settle() {
        for (int owner = 0; owner < staged.length; owner++) {
            if (staged[owner]) {
                update(owner);
                staged[owner] = false;
            }
        }
    }

    /** Sets one as near to a value on its sampling scale as its limits allow. */
    public void setNearest(int which, double value) {
        set(which, Kernels.clamp(value, lowest(which), highest(which)));
    }

    /** Likewise, for a value on its own scale. */
    public void setNatural(int which, double natural) {
        setNearest(which, model.hyperparameter(which).toFree(natural));
    }

    private void store(int which, double value) {
        Parameter parameter = model.hyperparameter(which);
        double natural = parameter.toNatural(value);
        if (layout.isLambda(which)) {
            // The exponential of the limit's logarithm is a rounding error too large.
            natural = Math.min(natural, Prior.LARGEST_LAMBDA);
        }
        free[which] = value;
        values[layout.owner(which)][layout.withinOwner(which)] = natural;
        logPriors[which] = parameter.logPrior(value, natural);
    }

    private void update(int owner) {
        if (owner == layout.likelihood()) {
            normalisers[owner] = model.likelihood.normaliser(values[owner]);
            information = model.likelihood.information(values[owner]);
        } else {
            Precision precision = model.term(owner).precision();
            precision.weigh(values[owner], weights[owner]);
            precision.weighRows(values[owner], rowWeights[owner]);
            normalisers[owner] = precision.logDeterminant(values[owner]) / 2;
        }
    }

    /** Returns one on its own scale. */
    public double natural(int which) {
        return values[layout.owner(which)][layout.withinOwner(which)];
    }

    /** Returns an owner's on their own scales. They must not be changed. */
    public double[] of(int owner) {
        return values[owner];
    }

    /** Returns the likelihood's. */
    public double[] parameters() {
        return values[layout.likelihood()];
    }

    /** Returns the weights of a term's roots, which must not be changed. */
    public double[] weights(int term) {
        return weights[term];
    }

    /** Returns the weights of one root's rows, or none. They must not be changed. */
    public double[] rowWeights(int term, int root) {
        return rowWeights[term][root];
    }

    /** Returns half the log determinant of a term's precision. */
    public double normaliser(int term) {
        return normalisers[term];
    }

    /** Returns the factor by which the likelihood's parameters multiply its curvature. */
    public double information() {
        return information;
    }

    /** Returns all of the log posterior that does not depend on the coefficients or local weights. */
    public double logDensity() {
        return Kernels.sum(normalisers, 0, normalisers.length) + Kernels.sum(logPriors, 0, logPriors.length);
    }

    /** Takes another's values. */
    public void copy(Hyperparameters other) {
        // Proposals mostly differ in one, or in none.
        for (int which = 0; which < free.length; which++) {
            if (free[which] != other.free[which]) {
                int owner = layout.owner(which);
                free[which] = other.free[which];
                logPriors[which] = other.logPriors[which];
                values[owner][layout.withinOwner(which)] = other.natural(which);
                normalisers[owner] = other.normalisers[owner];
                for (int root = 0; owner < weights.length && root < weights[owner].length; root++) {
                    weights[owner][root] = other.weights[owner][root];
                    double[] byRow = rowWeights[owner][root];
                    System.arraycopy(other.rowWeights[owner][root], 0, byRow, 0, byRow.length);
                }
            }
        }
        information = other.information;
    }
}
