package gsbps.term;

import gsbps.math.SparseRow;

/**
 * A term's design matrix X on some rows. In each method, {@code first} is the place of the term's
 * first coefficient among those of the model.
 */
public interface Design {
    /** Adds X theta to the linear predictor. */
    void addTo(double[] eta, double[] theta, int first);

    /** Adds X' score to the gradient. */
    void addGradient(double[] score, double[] gradient, int first);

    /** Appends the entries of one row. */
    void append(int row, int first, SparseRow entries);
}
