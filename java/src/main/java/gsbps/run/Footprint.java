package gsbps.run;

import gsbps.model.Predictor;
import gsbps.term.LinearTerm;
import gsbps.term.Term;
import java.util.List;

/** An upper estimate of the heap that a run needs, made before any of it is taken. */
public final class Footprint {
    /** The response, weights and offset, as given, while pooling, and in the chunks. */
    private static final double BYTES_PER_ROW = 72;

    /** A covariate as given, and its term's indices in the chunks. */
    private static final double BYTES_PER_COVARIATE = 20;

    /** An entry of the design, stored by rows and by columns. */
    private static final double BYTES_PER_ENTRY = 20;

    /** A chain's linear predictor and, in warm-up, its sums of curvatures. */
    private static final double CHAIN_BYTES_PER_ROW = 20;

    /** A chain's workspaces and tables. */
    private static final double CHAIN_BYTES = 2e5;

    /** A chain holds a block's curvature and two whitenings, each with a precision and a factor. */
    private static final double MATRIX_COPIES = 6;

    /** The most dense rows that further terms add to a block before it is split. */
    private static final double WIDEST_BORDER = 250;

    /** One batch in the making, one waiting, one being read, and draws under diagnosis. */
    private static final double BATCHES = 4;

    private Footprint() {}

    /** Returns the estimate in bytes. */
    public static double bytes(List<Predictor> predictors, int chains) {
        double bytes = 0;
        double rows = 0;
        double terms = 0;
        double columns = 0;
        double coefficients = 0;
        double largest = 0;
        double fill = 0;
        for (Predictor predictor : predictors) {
            rows += predictor.rows();
            bytes += predictor.rows() * BYTES_PER_ROW;
            for (Term term : predictor.terms()) {
                int size = term.precision().size();
                boolean linear = term instanceof LinearTerm;
                bytes += termBytes(term, predictor.rows(), linear ? Double.BYTES : BYTES_PER_COVARIATE);
                terms++;
                coefficients += size;
                fill += (double) size * term.precision().fill();
                columns += linear ? size : 0;
                largest = Math.max(largest, linear ? 0 : size);
            }
        }
        double border = columns + Math.min(WIDEST_BORDER, coefficients - columns - largest);
        double perCoefficient = MATRIX_COPIES * (border + 8) + 30 * terms;
        double chain = CHAIN_BYTES
                + rows * CHAIN_BYTES_PER_ROW
                + Double.BYTES * (coefficients * perCoefficient + MATRIX_COPIES * fill);
        double batch = Double.BYTES * Math.max(Run.MOST_VALUES, 2 * coefficients * chains);
        // The search for modes holds as much as a chain. Further modes, which are rare, add matrices beyond this.
        return bytes + (chains + 1) * chain + BATCHES * batch;
    }

    private static double termBytes(Term term, int rows, double bytesPerCovariate) {
        double touched = 0;
        for (int row = 0; row < rows; row++) {
            touched += term.touches(row) ? 1 : 0;
        }
        return bytesPerCovariate * rows * term.covariates().size() + touched * term.entriesPerRow() * BYTES_PER_ENTRY;
    }
}
