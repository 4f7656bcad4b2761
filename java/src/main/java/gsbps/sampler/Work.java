package gsbps.sampler;

import gsbps.family.Rows;
import gsbps.math.BorderedBand;
import gsbps.model.Model;

/**
 * Counts one chain's arithmetic, in units of about a nanosecond on a current processor. Unlike time, it
 * is the same on every machine, so it can bound a run without making the draws depend on the machine.
 */
final class Work {
    /** The likelihood of one row, and the fixed cost of asking for any. */
    private static final int ROW = 6;

    private static final int CALL = 50;

    /** A coefficient's share of a penalty, a solve or a random draw. */
    private static final int COEFFICIENT = 8;

    /** The precise formulas that huge counts need cost this many times as much. */
    private static final int PRECISION = 5;

    private final long row;
    private final long pass;
    private long total;

    Work(Model model, Rows workspace) {
        row = workspace.hasHugeCounts ? PRECISION * ROW : ROW;
        pass = row * model.rows()
                + model.entries()
                + (long) CALL * model.termCount()
                + (long) COEFFICIENT * model.coefficients();
    }

    /** Adds a pass over the whole design. */
    void addPass() {
        total += pass;
    }

    /** Adds the likelihood of some rows whose predictor is known. */
    void addRows(int count) {
        total += CALL + row * count;
    }

    void addFactorisation(BorderedBand shape) {
        total += (long) shape.factorisationCost() + shape.length();
    }

    void addSolve(BorderedBand shape) {
        total += shape.length() + (long) COEFFICIENT * shape.size();
    }

    long total() {
        return total;
    }
}
