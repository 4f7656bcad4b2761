package gsbps.term;

import gsbps.family.Parameter;
import java.util.List;

/**
 * The prior precision of a term's coefficients: Q = sum of w_j(v) R_j' R_j, with fixed sparse roots R_j,
 * whose weights w_j depend on the term's hyperparameters v. These are its lambdas, each with the
 * {@link Prior}'s density and a delta of its own, followed by any other parameters.
 *
 * <p>The samplers and the search for modes know a prior through this interface alone. Their loops call
 * {@link #weigh} and {@link #logDeterminant}, which must not allocate.
 */
public interface Precision {
    /** Returns the roots, each with a column for every coefficient. */
    List<Root> roots();

    /** Returns the number of lambdas. */
    int lambdas();

    /** Returns the hyperparameters that follow the lambdas, such as a correlation. */
    default List<Parameter> parameters() {
        return List.of();
    }

    /** Writes each root's weight, given the hyperparameters. */
    void weigh(double[] values, double[] weights);

    /** Returns whether each row of each root has a weight of its own too, which depends on the hyperparameters. */
    default boolean weighsRows() {
        return false;
    }

    /** Writes those weights, by root and row. Like a root's, they may be negative, if Q stays positive definite. */
    default void weighRows(double[] values, double[][] rowWeights) {}

    /** Returns about how many entries a column of Q's Cholesky factor has beyond a narrow band, to estimate memory. */
    default int fill() {
        return 0;
    }

    /** Returns log |Q| on the coefficients that are free to vary, up to a constant and without local weights. */
    double logDeterminant(double[] values);

    /** Returns the number of directions that a lambda penalises. */
    int rank(int lambda);

    /**
     * Returns whether a lambda has a gamma conditional: the weights are linear in it, give or take a
     * constant, and the log determinant holds it only as rank log(lambda).
     */
    default boolean isConjugate(int lambda) {
        return true;
    }

    /** Returns the prior of local weights on the rows of the first root, whose weight must then be the one lambda. */
    default Adaptation adaptation() {
        return Adaptation.NONE;
    }

    /** Returns the number of coefficients. */
    default int size() {
        return roots().get(0).columns();
    }

    /** Returns the number of local weights. */
    default int localWeights() {
        return adaptation().layers() > 0 ? roots().get(0).rows() : 0;
    }
}
