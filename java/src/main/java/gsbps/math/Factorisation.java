package gsbps.math;

/**
 * A square root R of a positive definite matrix R R' of some {@link MatrixShape}. The samplers use R
 * only as a change of variables. So an inexact one slows them but never biases them, provided that it
 * depends on the matrix alone.
 */
public interface Factorisation {
    /** Factorises a matrix, which is left unchanged. */
    void factorise(double[] matrix);

    /**
     * Like {@link #factorise}, and to the same result, but reuses what it can of another factor of this shape.
     * The two matrices differ only in entries whose row and column are both {@code firstChanged} or later.
     *
     * @return about how many multiplications it took
     */
    double refactorise(double[] matrix, Factorisation known, int firstChanged);

    /** Returns log |R|, half the log determinant of the matrix. */
    double logDeterminant();

    /** Replaces x by the solution of R y = x. */
    void solve(double[] x);

    /** Replaces x by the solution of R' y = x. */
    void solveTransposed(double[] x);

    /** Replaces x by R' x. */
    void multiplyTransposed(double[] x);
}
