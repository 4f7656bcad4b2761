package gsbps.run;

import gsbps.model.Term;
import java.util.List;

/** An upper estimate of the heap that a run needs, made before any of it is taken. */
public final class Footprint {
    /** The response, weights and offset, as given, while pooling, and in the slabs. */
    private static final double BYTES_PER_ROW = 72;

    /** A covariate as given, and its term's indices in the slabs. */
    private static final double BYTES_PER_COVARIATE = 20;

    /** An entry of the design, stored by rows and by columns. */
    private static final double BYTES_PER_ENTRY = 20;

    /** A chain's linear predictor and, in warm-up, its sums of curvatures. */
    private static final double CHAIN_BYTES_PER_ROW = 20;

    /** A chain's workspaces and tables. */
    private static final double CHAIN_BYTES = 2e5;

    /** A chain holds a block's curvature and two frames, each with a precision and a factor. */
    private static final double MATRIX_COPIES = 6;

    /** The most dense rows that further terms add to a block before it is split. */
    private static final double WIDEST_BORDER = 250;

    /** One batch in the making, one waiting, one being read, and draws under diagnosis. */
    private static final double BATCHES = 4;

    private Footprint() {}

    /** Returns the estimate in bytes. */
    public static double bytes(int rows, int columns, List<Term> terms, int chains) {
        double bytes = rows * (BYTES_PER_ROW + columns * (Double.BYTES + BYTES_PER_ENTRY));
        double coefficients = columns;
        double largest = 0;
        for (Term term : terms) {
            double touched = 0;
            for (int row = 0; row < rows; row++) {
                touched += term.touches(row) ? 1 : 0;
            }
            bytes += rows * term.covariates().size() * BYTES_PER_COVARIATE
                    + touched * term.entriesPerRow() * BYTES_PER_ENTRY;
            coefficients += term.penalty().size();
            largest = Math.max(largest, term.penalty().size());
        }
        double border = columns + Math.min(WIDEST_BORDER, coefficients - columns - largest);
        double perCoefficient = MATRIX_COPIES * (border + 8) + 30 * (terms.size() + 1.0);
        double chain = CHAIN_BYTES + rows * CHAIN_BYTES_PER_ROW + Double.BYTES * coefficients * perCoefficient;
        double batch = Double.BYTES * Math.max(Run.MOST_VALUES, 2 * coefficients * chains);
        // The search for modes holds as much as a chain. Further modes, which are rare, add matrices beyond this.
        return bytes + (chains + 1) * chain + BATCHES * batch;
    }
}
