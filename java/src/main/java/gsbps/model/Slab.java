package gsbps.model;

import gsbps.family.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive rows, few enough to be evaluated in the processor's cache. A pass over the data goes
 * slab by slab, so a chain needs no array as long as the data.
 */
public final class Slab {
    private static final double[] ZEROS = filled(Rows.CAPACITY, 0);
    private static final double[] ONES = filled(Rows.CAPACITY, 1);

    private final int firstRow;
    private final double[] response;
    private final double[] weights;
    private final double[] offset;
    private final Design[] designs;
    private final int[] firsts;

    Slab(PooledRows pooled, int from, int to, double[] allOffsets, List<Term> terms, int[] firsts) {
        int[] sources = Arrays.copyOfRange(pooled.sources, from, to);
        firstRow = from;
        response = Arrays.copyOfRange(pooled.response, from, to);
        weights = shareIfConstant(Arrays.copyOfRange(pooled.weights, from, to));
        offset = shareIfConstant(selectOr(allOffsets, sources, 0));
        designs = new Design[terms.size()];
        for (int term = 0; term < designs.length; term++) {
            designs[term] = terms.get(term).design(sources);
        }
        this.firsts = firsts;
    }

    static double[] select(double[] column, int[] rows) {
        double[] selected = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = column[rows[i]];
        }
        return selected;
    }

    /** Like {@link #select}, with an empty column standing for a constant one. */
    static double[] selectOr(double[] column, int[] rows, double constant) {
        return column.length > 0 ? select(column, rows) : filled(rows.length, constant);
    }

    private static double[] filled(int length, double constant) {
        double[] values = new double[length];
        Arrays.fill(values, constant);
        return values;
    }

    /** Full slabs share their columns of zeros and ones, which then stay in the cache. */
    static double[] shareIfConstant(double[] values) {
        if (Arrays.equals(values, ZEROS)) {
            return ZEROS;
        }
        return Arrays.equals(values, ONES) ? ONES : values;
    }

    /** Returns the place of the first row among the model's rows. */
    public int firstRow() {
        return firstRow;
    }

    /** Returns the number of rows. */
    public int rows() {
        return response.length;
    }

    /** Returns the responses, which must not be changed. */
    public double[] response() {
        return response;
    }

    /** Returns the weights, which must not be changed. */
    public double[] weights() {
        return weights;
    }

    /** Writes the linear predictor. */
    public void predict(double[] theta, double[] eta) {
        System.arraycopy(offset, 0, eta, 0, offset.length);
        for (int term = 0; term < designs.length; term++) {
            designs[term].addTo(eta, theta, firsts[term]);
        }
    }

    /** Adds X' score to the gradient. */
    public void addGradient(double[] score, double[] gradient) {
        for (int term = 0; term < designs.length; term++) {
            designs[term].addGradient(score, gradient, firsts[term]);
        }
    }

    /** Appends one term's entries in one row. */
    public void append(int term, int row, SparseRow entries) {
        designs[term].append(row, firsts[term], entries);
    }
}
