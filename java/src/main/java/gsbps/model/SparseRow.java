package gsbps.model;

/** A reusable list of a matrix row's entries. A column may occur twice; the values then add up. */
public final class SparseRow {
    private final int[] columns;
    private final double[] values;
    private int count;

    /** Reserves room for a number of entries. */
    public SparseRow(int capacity) {
        columns = new int[capacity];
        values = new double[capacity];
    }

    /** Removes all entries. */
    public void clear() {
        count = 0;
    }

    /** Appends an entry, or adds to the last one if that is in the same column. */
    public void add(int column, double value) {
        if (count > 0 && columns[count - 1] == column) {
            values[count - 1] += value;
        } else {
            columns[count] = column;
            values[count++] = value;
        }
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
