package gsbps.model;

import gsbps.family.RowBuffer;
import gsbps.math.Cancellation;
import gsbps.math.Require;
import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;
import gsbps.term.DataColumns;
import gsbps.term.Design;
import gsbps.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A {@link Predictor}'s design X on some rows of its data. Terms and coefficients have their numbers in the
 * whole model.
 *
 * <p>The rows lie in chunks of {@link RowBuffer#CAPACITY}, few enough for the processor's cache. A pass over
 * the data goes chunk by chunk, so it needs no array as long as the data.
 */
public final class DesignMatrix {
    /** The transpose, with a row for each of the model's coefficients up to this predictor's last. */
    public final SparseMatrix columns;

    final List<Term> terms;

    /** The number of the linear term, which the others follow. */
    final int firstTerm;

    /** By term, the place of its first coefficient, and then the end. */
    private final int[] firsts;

    private final int rows;
    private final double[][] offsets;

    /** By chunk and term. */
    private final Design[][] designs;

    /** By term, the rows that it enters. */
    private final BitSet[] footprints;

    private DesignMatrix(Predictor predictor, int[] sources, int firstTerm, int firstCoefficient) {
        terms = predictor.terms();
        this.firstTerm = firstTerm;
        rows = sources.length;
        firsts = new int[terms.size() + 1];
        firsts[0] = firstCoefficient;
        footprints = new BitSet[terms.size()];
        int[] all = new int[terms.size()];
        for (int term = 0; term < all.length; term++) {
            all[term] = firstTerm + term;
            firsts[term + 1] = firsts[term] + terms.get(term).precision().size();
            footprints[term] = new BitSet(rows);
            for (int row = 0; row < rows; row++) {
                footprints[term].set(row, terms.get(term).touches(sources[row]));
            }
        }
        offsets = new double[(rows + RowBuffer.CAPACITY - 1) / RowBuffer.CAPACITY][];
        designs = new Design[offsets.length][terms.size()];
        for (int chunk = 0; chunk < offsets.length; chunk++) {
            int[] some = Arrays.copyOfRange(sources, firstRow(chunk), firstRow(chunk + 1));
            offsets[chunk] = DataColumns.shareIfConstant(DataColumns.selectOr(predictor.offset, some, 0));
            for (int term = 0; term < all.length; term++) {
                designs[chunk][term] = terms.get(term).design(some);
            }
        }
        columns = SparseMatrix.transposeOf(rows, firsts[all.length], (row, entries) -> append(row, all, entries));
    }

    /** Returns the designs of all of a model's predictors, each on its own rows. */
    public static List<DesignMatrix> of(List<Predictor> predictors, List<int[]> rows) {
        Require.length("the predictors", predictors.size(), rows.size());
        List<DesignMatrix> designs = new ArrayList<>();
        int terms = 0;
        int coefficients = 0;
        for (int i = 0; i < predictors.size(); i++) {
            DesignMatrix design = new DesignMatrix(predictors.get(i), rows.get(i), terms, coefficients);
            designs.add(design);
            terms += design.terms.size();
            coefficients = design.columns.rows();
        }
        return designs;
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows;
    }

    /** Returns the number of chunks. */
    public int chunks() {
        return designs.length;
    }

    /** Returns a chunk's first row; the next chunk's is its end. */
    public int firstRow(int chunk) {
        return Math.min(rows, chunk * RowBuffer.CAPACITY);
    }

    /** Writes a chunk's offset + X theta. */
    public void predict(int chunk, double[] theta, double[] eta) {
        System.arraycopy(offsets[chunk], 0, eta, 0, offsets[chunk].length);
        Design[] byTerm = designs[chunk];
        for (int term = 0; term < byTerm.length; term++) {
            byTerm[term].addTo(eta, theta, firsts[term]);
        }
    }

    /** Adds a chunk's X' score to the gradient. */
    public void addGradient(int chunk, double[] score, double[] gradient) {
        Design[] byTerm = designs[chunk];
        for (int term = 0; term < byTerm.length; term++) {
            byTerm[term].addGradient(score, gradient, firsts[term]);
        }
    }

    /** Writes offset + X theta for all rows, through an array that holds a chunk. */
    public void predictAll(double[] theta, double[] eta, double[] scratch) {
        for (int chunk = 0; chunk < designs.length; chunk++) {
            predict(chunk, theta, scratch);
            System.arraycopy(scratch, 0, eta, firstRow(chunk), offsets[chunk].length);
        }
    }

    /** Likewise, adds X' score for all rows. */
    public void addAllGradients(double[] score, double[] gradient, double[] scratch) {
        for (int chunk = 0; chunk < designs.length; chunk++) {
            System.arraycopy(score, firstRow(chunk), scratch, 0, offsets[chunk].length);
            addGradient(chunk, scratch, gradient);
        }
    }

    /** Appends one row's entries in some terms, leaving out those of other predictors. */
    public void append(int row, int[] someTerms, SparseRow entries) {
        Design[] byTerm = designs[row / RowBuffer.CAPACITY];
        for (int term : someTerms) {
            if (holds(term)) {
                byTerm[term - firstTerm].append(row % RowBuffer.CAPACITY, firsts[term - firstTerm], entries);
            }
        }
    }

    /** Gives the rows, on some terms, each with the weight that a function of its number returns. */
    public void giveRows(int[] someTerms, IntToDoubleFunction weights, Likelihood.WeightedRows sink) {
        SparseRow entries = new SparseRow();
        for (int chunk = 0; chunk < designs.length; chunk++) {
            Cancellation.check();
            for (int row = firstRow(chunk); row < firstRow(chunk + 1); row++) {
                entries.clear();
                append(row, someTerms, entries);
                entries.dropZeros();
                sink.add(entries, weights.applyAsDouble(row));
            }
        }
    }

    /** Returns the coefficients of some terms, leaving out those of other predictors. */
    public int[] coefficientsOf(int[] someTerms) {
        return Arrays.stream(someTerms)
                .filter(this::holds)
                .flatMap(term -> IntStream.range(firsts[term - firstTerm], firsts[term - firstTerm + 1]))
                .toArray();
    }

    /** Returns the rows that a term enters; none for a term of another predictor. */
    public int[] rowsOf(int term) {
        return holds(term) ? footprints[term - firstTerm].stream().toArray() : new int[0];
    }

    /** Returns the place of the first coefficient. */
    public int firstCoefficient() {
        return firsts[0];
    }

    /** Returns whether two terms enter a common row of this design. */
    boolean overlap(int term, int other) {
        return holds(term) && holds(other) && footprints[term - firstTerm].intersects(footprints[other - firstTerm]);
    }

    private boolean holds(int term) {
        return term >= firstTerm && term < firstTerm + footprints.length;
    }
}
