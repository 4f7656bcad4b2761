package gsbps.math;

import java.util.BitSet;

/** A weighted sum of sparse rows, with each column once. */
public final class RowSum {
    private final double[] sums;
    private final BitSet used = new BitSet();

    /** Reserves room for rows with so many columns. */
    public RowSum(int columns) {
        sums = new double[columns];
    }

    /** Adds a multiple of a matrix's row. */
    public void add(SparseMatrix matrix, int row, double multiple) {
        matrix.addTo(row, multiple, sums, 0);
        for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
            used.set(matrix.columns[at]);
        }
    }

    /** Writes the sum, in the order of its columns, and starts again from 0. */
    public void moveTo(SparseRow entries) {
        entries.clear();
        for (int column = used.nextSetBit(0); column >= 0; column = used.nextSetBit(column + 1)) {
            entries.add(column, sums[column]);
            sums[column] = 0;
        }
        used.clear();
    }
}
