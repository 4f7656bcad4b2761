package gsbps.model;

import java.util.List;

/** Some coefficients, their Gaussian prior, and how they enter the linear predictor. */
public interface Term {
    /** The centring of a term that has none. */
    double[] UNCENTRED = {};

    /** Returns the prior's matrix, which also tells the number of coefficients. */
    Penalty penalty();

    /** Returns the data columns that determine a row of the design. */
    List<double[]> covariates();

    /** Returns the design for some rows of the data. */
    Design design(int[] rows);

    /** Returns the most entries that a row of the design has. */
    int entriesPerRow();

    /** Returns how many of the last coefficients share rows with distant ones, outside a band. */
    int denseColumns();

    /** Returns positive weights with which the coefficients sum to zero, or none. They must not be changed. */
    default double[] centring() {
        return UNCENTRED;
    }

    /** Returns whether the term has a {@link #centring}. */
    default boolean isCentred() {
        return centring().length > 0;
    }

    /** Returns whether the term enters a row of the data. */
    default boolean touches(int row) {
        return true;
    }
}
