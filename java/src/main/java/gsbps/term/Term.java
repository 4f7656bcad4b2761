package gsbps.term;

import gsbps.input.Inputs;
import java.util.List;
import java.util.Optional;

/**
 * Some coefficients, their Gaussian prior, and how they enter a predictor. R names a penalised term by its
 * class in this package, which has a public constructor of {@link Inputs} and {@link Prior}.
 */
public interface Term {
    /** The centring of a term that has none. */
    double[] UNCENTRED = {};

    /** Returns the prior, which also tells the number of coefficients. */
    Precision precision();

    /** Returns the data columns that determine a row of the design. */
    List<double[]> covariates();

    /** Returns the design for some rows of the data. */
    Design design(int[] rows);

    /** Returns about how many entries a row of the design has, to estimate memory. */
    int entriesPerRow();

    /** Returns how many of the last coefficients share rows of the design or of a root with ones over 3 away. */
    default int denseColumns() {
        return precision().size();
    }

    /** Returns positive weights with which the coefficients sum to zero, or none. They must not be changed. */
    default double[] centring() {
        return UNCENTRED;
    }

    /** Returns whether the term has a {@link #centring}. */
    default boolean isCentred() {
        return centring().length > 0;
    }

    /** Returns the number of coefficients that are free to vary. */
    default int dimension() {
        return precision().size() - (isCentred() ? 1 : 0);
    }

    /** Returns the map from the coefficients that have the prior to those that the design takes, if they differ. */
    default Optional<Shape> shape() {
        return Optional.empty();
    }

    /** Returns whether the term enters a row of the data. */
    default boolean touches(int row) {
        return true;
    }
}
