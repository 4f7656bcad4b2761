package gsbps.math;

/** Which entries of a symmetric matrix can differ from 0, and where its lower triangle lies in a flat array. */
public interface MatrixShape {
    /** Returns the number of rows. */
    int size();

    /** Returns the length of the flat array. */
    int length();

    /** Returns the place of an entry on or below the diagonal. */
    int index(int row, int column);

    /** Returns about how many multiplications a factorisation takes. */
    double factorisationCost();

    /** Returns room for the factor of one such matrix. */
    Factorisation newFactorisation();
}
