package gsbps.term;

import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;

/**
 * A sparse matrix R that gives a {@link Precision} the part R' diag(omega) R. An empty omega stands for
 * ones. In each method, {@code first} is the place of the term's first coefficient among the model's.
 */
public class Root {
    /** Most rows have no more entries than this, for which a loop would cost more than its work. */
    private static final int SHORT_ROW = 3;

    private final SparseMatrix byRows;
    private final SparseMatrix byColumns;

    /** Stores a matrix, none of whose rows may hold a column twice. */
    public Root(int rows, int columns, SparseMatrix.Source source) {
        byRows = SparseMatrix.of(rows, source);
        byColumns = SparseMatrix.transposeOf(rows, columns, source);
    }

    /** Returns the identity matrix. */
    public static Root identity(int size) {
        return new Identity(size);
    }

    /** Returns the Kronecker product of an identity matrix, a matrix with so many columns, and another identity. */
    static Root repeated(int before, SparseMatrix matrix, int columns, int after) {
        return new Root(before * matrix.rows() * after, before * columns * after, (row, entries) -> {
            int own = row / after % matrix.rows();
            int copy = row / after / matrix.rows();
            for (int at = matrix.starts[own]; at < matrix.starts[own + 1]; at++) {
                entries.add((copy * columns + matrix.columns[at]) * after + row % after, matrix.values[at]);
            }
        });
    }

    /** Returns the number of rows. */
    public final int rows() {
        return byRows.rows();
    }

    /** Returns the number of columns. */
    public final int columns() {
        return byColumns.rows();
    }

    /** Appends the entries of one row. */
    public final void append(int row, int first, SparseRow entries) {
        byRows.append(row, first, entries);
    }

    /** Returns an element of R theta. */
    public final double times(int row, double[] theta, int first) {
        return byRows.dot(row, theta, first);
    }

    /** Returns a diagonal entry of the part. */
    public final double diagonal(int column, double[] omega) {
        double sum = 0;
        for (int at = byColumns.starts[column]; at < byColumns.starts[column + 1]; at++) {
            sum += local(omega, byColumns.columns[at]) * byColumns.values[at] * byColumns.values[at];
        }
        return sum;
    }

    /** Returns an element of the part times theta. */
    public final double product(int column, double[] theta, int first, double[] omega) {
        double sum = 0;
        for (int at = byColumns.starts[column]; at < byColumns.starts[column + 1]; at++) {
            int row = byColumns.columns[at];
            sum += local(omega, row) * byColumns.values[at] * times(row, theta, first);
        }
        return sum;
    }

    /** Returns the part's quadratic form in theta. */
    public final double energy(double[] theta, int first, double[] omega) {
        double sum = 0;
        for (int row = 0; row < rows(); row++) {
            double value = times(row, theta, first);
            sum += local(omega, row) * value * value;
        }
        return sum;
    }

    /** Returns the {@link #energy}, and subtracts the weight times half of its gradient from the one given. */
    public double evaluate(double[] theta, int first, double[] omega, double weight, double[] gradient) {
        int[] starts = byRows.starts;
        int[] columns = byRows.columns;
        double[] values = byRows.values;
        double sum = 0;
        for (int row = 0; row < starts.length - 1; row++) {
            int at = starts[row];
            int count = starts[row + 1] - at;
            if (count == 0 || count > SHORT_ROW) {
                double value = times(row, theta, first);
                sum += local(omega, row) * value * value;
                byRows.addTo(row, -weight * local(omega, row) * value, gradient, first);
                continue;
            }
            int middle = at + count / 2;
            int last = at + count - 1;
            double a = values[at];
            double b = count > 2 ? values[middle] : 0;
            double c = count > 1 ? values[last] : 0;
            int i = first + columns[at];
            int j = first + columns[middle];
            int k = first + columns[last];
            double value = a * theta[i] + b * theta[j] + c * theta[k];
            double weighted = local(omega, row) * value;
            sum += weighted * value;
            gradient[i] -= weight * weighted * a;
            gradient[j] -= weight * weighted * b;
            gradient[k] -= weight * weighted * c;
        }
        return sum;
    }

    private static double local(double[] omega, int row) {
        return omega.length == 0 ? 1 : omega[row];
    }

    /** Most priors have this root, so it gets a loop without indices. */
    private static final class Identity extends Root {
        Identity(int size) {
            super(size, size, (row, entries) -> entries.add(row, 1));
        }

        @Override
        public double evaluate(double[] theta, int first, double[] omega, double weight, double[] gradient) {
            double sum = 0;
            for (int i = 0; i < omega.length; i++) {
                double weighted = omega[i] * theta[first + i];
                sum += weighted * theta[first + i];
                gradient[first + i] -= weight * weighted;
            }
            for (int i = first + omega.length, end = first + rows(); i < end; i++) {
                sum += theta[i] * theta[i];
                gradient[i] -= weight * theta[i];
            }
            return sum;
        }
    }
}
