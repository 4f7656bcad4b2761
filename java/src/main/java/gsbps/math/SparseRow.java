package gsbps.math;

import java.util.Arrays;

/** A reusable list of a matrix row's entries. A column may occur twice; the values then add up. */
public final class SparseRow {
    private int[] columns = new int[16];
    private double[] values = new double[columns.length];
    private int count;

    /** Removes all entries. */
    public void clear() {
        count = 0;
    }

    /** Appends an entry, or adds to the last one if that is in the same column. */
    public void add(int column, double value) {
        if (count > 0 && columns[count - 1] == column) {
            values[count - 1] += value;
            return;
        }
        if (count == columns.length) {
            columns = Arrays.copyOf(columns, 2 * count);
            values = Arrays.copyOf(values, 2 * count);
        }
        columns[count] = column;
        values[count++] = value;
    }

    /** Removes the entries that are 0. */
    public void dropZeros() {
        int kept = 0;
        for (int entry = 0; entry < count; entry++) {
            columns[kept] = columns[entry];
            values[kept] = values[entry];
            kept += values[entry] == 0 ? 0 : 1;
        }
        count = kept;
    }

    /** Returns the number of entries. */
    public int count() {
        return count;
    }

    /** Returns an entry's column. */
    public int column(int entry) {
        return columns[entry];
    }

    /** Returns an entry's value. */
    public double value(int entry) {
        return values[entry];
    }
}
