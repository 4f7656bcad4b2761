package gsbps.math;

/** An immutable matrix, compressed by rows. Its arrays are open for tight loops, and must not be changed. */
public final class SparseMatrix {
    /** By row, the place of its first entry, and then the end. */
    public final int[] starts;

    public final int[] columns;
    public final double[] values;

    /** A matrix that gives its rows one at a time. */
    @FunctionalInterface
    public interface Source {
        /** Appends the entries of one row. */
        void append(int row, SparseRow entries);
    }

    /** Two passes, one to count and one to store, need no more memory than the result. */
    private SparseMatrix(int sourceRows, Source source, int rows, boolean transposed) {
        starts = new int[rows + 1];
        SparseRow entries = new SparseRow();
        for (int row = 0; row < sourceRows; row++) {
            entries.clear();
            source.append(row, entries);
            for (int entry = 0; entry < entries.count(); entry++) {
                starts[(transposed ? entries.column(entry) : row) + 1]++;
            }
        }
        for (int row = 0; row < rows; row++) {
            starts[row + 1] += starts[row];
        }
        columns = new int[starts[rows]];
        values = new double[columns.length];
        int[] next = starts.clone();
        for (int row = 0; row < sourceRows; row++) {
            entries.clear();
            source.append(row, entries);
            for (int entry = 0; entry < entries.count(); entry++) {
                int at = next[transposed ? entries.column(entry) : row]++;
                columns[at] = transposed ? row : entries.column(entry);
                values[at] = entries.value(entry);
            }
        }
    }

    /** Stores a matrix. */
    public static SparseMatrix of(int rows, Source source) {
        return new SparseMatrix(rows, source, rows, false);
    }

    /** Stores the transpose of a matrix with the given size. */
    public static SparseMatrix transposeOf(int rows, int columns, Source source) {
        return new SparseMatrix(rows, source, columns, true);
    }

    /** Returns the number of rows. */
    public int rows() {
        return starts.length - 1;
    }

    /** Returns the product of a row with the stretch of x that begins at {@code first}. */
    public double dot(int row, double[] x, int first) {
        double sum = 0;
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            sum += values[at] * x[first + columns[at]];
        }
        return sum;
    }

    /** Appends a row's entries, with their columns counted from {@code first}. */
    public void append(int row, int first, SparseRow entries) {
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            entries.add(first + columns[at], values[at]);
        }
    }

    /** Adds a multiple of a row to the stretch of the target that begins at {@code first}. */
    public void addTo(int row, double multiple, double[] target, int first) {
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            target[first + columns[at]] += multiple * values[at];
        }
    }
}
