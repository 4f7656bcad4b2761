package gsbps.model;

import gsbps.family.Parameter;
import gsbps.math.SparseRow;
import java.util.List;
import java.util.Optional;

/**
 * The data's log likelihood as a function of the coefficients and of some parameters of its own. All chains
 * share one, so it is immutable; each has an {@link Evaluator}.
 *
 * <p>The samplers need its value and gradient to be exact. Its curvature only shapes proposals, so any
 * positive semidefinite likeness of it will do.
 */
public interface Likelihood {
    /** Returns the design of each predictor. */
    List<DesignMatrix> designs();

    /** Returns the parameters that no predictor gives. */
    List<Parameter> parameters();

    /** Returns the part of the log likelihood that depends on those parameters alone. */
    double normaliser(double[] parameters);

    /** Returns how the curvature varies with those parameters, up to a factor. */
    double information(double[] parameters);

    /** Returns whether the log likelihood is concave in each coefficient. */
    boolean isLogConcave();

    /**
     * Returns whether an observation depends on several rows of the designs. Its curvature then joins any terms,
     * and coefficients further apart than a narrow band holds.
     */
    default boolean mixesRows() {
        return false;
    }

    /** Returns the design whose linear columns carry the levels of another's centred terms. */
    default DesignMatrix levelHost(DesignMatrix design) {
        return design;
    }

    /** Returns whether the tails can reach far beyond a Gaussian likeness of the posterior. */
    default boolean hasHeavyTails() {
        return !isLogConcave();
    }

    /** Returns whether ordinary coefficients can be impossible, so that a mode may lie against a wall. */
    default boolean hasWalls() {
        return false;
    }

    /** Returns the number of a parameter that can fall with the first predictor's level at little loss, or -1. */
    default int slidingParameter() {
        return -1;
    }

    /** Returns how many numbers describe a curvature. They are averaged over states, and rescaled together. */
    int curvatureLength();

    /** Gives a curvature on some terms, as rows r and weights w whose sum of w r r' it is. */
    void curvatureRows(double[] curvature, int[] terms, WeightedRows sink);

    /** Returns one chain's evaluator, which counts its work. */
    Evaluator newEvaluator(Work work);

    /** Takes a curvature row by row. */
    interface WeightedRows {
        /** Takes a row, which is overwritten afterwards, and a weight. Only their whole sum is semidefinite. */
        void add(SparseRow row, double weight);
    }

    /** One chain's passes over the data. Values leave out the {@link #normaliser}. No pass may allocate. */
    interface Evaluator {
        /** Adds to the gradient; the result is the log likelihood only if that is asked for. */
        double evaluate(double[] theta, double[] parameters, double[] gradient, boolean withValue);

        /** Adds the curvature at a point to a running sum. */
        void addCurvature(double[] theta, double[] parameters, double[] sum);

        /** Adds the curvature, and the slope at theta, of a least-squares fit that gives starting values. */
        void addRoughFit(double[] theta, double[] curvature, double[] slope);

        /** Returns a view for moves of one unknown at a time. */
        Conditionals newConditionals();

        /** Returns a view for moves of one of some terms at a time, if this likelihood has one. */
        default Optional<Parts> newParts(int[] terms) {
            return Optional.empty();
        }
    }

    /** The log likelihood in one term at a time, from a point that it keeps up to date. */
    interface Parts {
        /** Goes to some coefficients. */
        void moveTo(double[] theta);

        /** Returns the log likelihood, up to a constant, with one term's coefficients replaced by those in theta. */
        double at(int term, double[] theta, double[] parameters);

        /** Makes that replacement. */
        void take(int term, double[] theta);
    }

    /** The log likelihood in one unknown at a time, from a point that it keeps up to date. */
    interface Conditionals {
        /** Goes to some coefficients. */
        void moveTo(double[] theta);

        /** Returns the log likelihood there. */
        double given(double[] parameters);

        /** Turns to one coefficient. */
        void select(int coefficient, double[] parameters);

        /** Returns the log likelihood after a step in that coefficient, up to a constant. */
        double at(double step);

        /** Returns the first derivative at the last step tried. Only a log-concave likelihood is asked. */
        default double slope() {
            throw new UnsupportedOperationException("This likelihood gives no derivatives in one coefficient.");
        }

        /** Likewise, returns minus the second derivative. */
        default double curvature() {
            return slope();
        }

        /** Makes a step in that coefficient, which ends its turn. */
        void take(double step);
    }
}
