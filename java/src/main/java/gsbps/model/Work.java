package gsbps.model;

import gsbps.math.MatrixShape;

/**
 * Counts one chain's arithmetic, in units of about a nanosecond on a current processor. Unlike time, it
 * is the same on every machine, so it can bound a run without making the draws depend on the machine.
 */
public final class Work {
    /** The likelihood of one row, and the fixed cost of asking for any. */
    private static final int ROW = 6;

    private static final int CALL = 50;

    /** A coefficient's share of a penalty, a solve or a random draw. */
    private static final int COEFFICIENT = 8;

    /** The precise formulas that huge counts need cost this many times as much. */
    private static final int PRECISION = 5;

    private final long design;
    private long total;

    /** Starts at 0. */
    public Work(Model model) {
        long entries = 0;
        for (DesignMatrix matrix : model.likelihood.designs()) {
            entries += matrix.columns.values.length;
        }
        design = entries + (long) CALL * (model.termCount() - 1) + (long) COEFFICIENT * model.layout.coefficients();
    }

    /** Adds a pass over the designs and the priors, without the rows' likelihood. */
    public void addPass() {
        total += design;
    }

    /** Adds the likelihood of some rows, by the fast or by the precise formulas. */
    public void addRows(int count, boolean precise) {
        total += CALL + (long) (precise ? PRECISION * ROW : ROW) * count;
    }

    /** Adds the assembly of a matrix, and a factorisation of some cost. */
    public void addFactorisation(MatrixShape shape, double multiplications) {
        total += (long) multiplications + shape.length();
    }

    /** Adds a triangular solve. */
    public void addSolve(MatrixShape shape) {
        total += shape.length() + (long) COEFFICIENT * shape.size();
    }

    /** Returns the work so far. */
    public long total() {
        return total;
    }
}
