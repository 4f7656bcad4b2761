package gsbps.math;

/** The lower triangular factor of an {@link Envelope} matrix, row by row. */
final class EnvelopeCholesky implements Factorisation {
    private final Envelope shape;
    private final int[] firsts;
    private final int[] origins;
    private final double[] root;
    private final double[] inverseDiagonal;
    private double logDeterminant;
    private boolean needsMoreRidge;

    EnvelopeCholesky(Envelope shape) {
        this.shape = shape;
        firsts = shape.firsts;
        origins = shape.origins;
        root = new double[shape.length()];
        inverseDiagonal = new double[shape.size()];
    }

    @Override
    public void factorise(double[] matrix) {
        needsMoreRidge = false;
        for (double ridge = Ridge.FIRST; !factoriseFrom(0, matrix, ridge); ridge = Ridge.after(ridge)) {
            needsMoreRidge = true;
        }
    }

    @Override
    public double refactorise(double[] matrix, Factorisation known, int firstChanged) {
        if (known instanceof EnvelopeCholesky other && !other.needsMoreRidge) {
            int unchanged = shape.index(firstChanged, firsts[firstChanged]);
            System.arraycopy(other.root, 0, root, 0, unchanged);
            System.arraycopy(other.inverseDiagonal, 0, inverseDiagonal, 0, firstChanged);
            needsMoreRidge = false;
            if (factoriseFrom(firstChanged, matrix, Ridge.FIRST)) {
                return shape.factorisationCost() * (root.length - unchanged) / root.length;
            }
        }
        factorise(matrix);
        return shape.factorisationCost();
    }

    private boolean factoriseFrom(int firstRow, double[] matrix, double ridge) {
        for (int row = firstRow; row < firsts.length; row++) {
            int own = origins[row];
            double pivot = (1 + ridge) * matrix[own + row];
            for (int column = firsts[row]; column < row; column++) {
                double entry = matrix[own + column];
                int other = origins[column];
                for (int k = Math.max(firsts[row], firsts[column]); k < column; k++) {
                    entry -= root[own + k] * root[other + k];
                }
                entry *= inverseDiagonal[column];
                root[own + column] = entry;
                pivot -= entry * entry;
            }
            if (!(pivot > 0)) {
                return false;
            }
            root[own + row] = Math.sqrt(pivot);
            inverseDiagonal[row] = 1 / root[own + row];
        }
        logDeterminant = 0;
        for (double inverse : inverseDiagonal) {
            logDeterminant -= Kernels.log(inverse);
        }
        return Double.isFinite(logDeterminant);
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }

    @Override
    public void solve(double[] x) {
        for (int row = 0; row < firsts.length; row++) {
            double value = x[row];
            int own = origins[row];
            for (int column = firsts[row]; column < row; column++) {
                value -= root[own + column] * x[column];
            }
            x[row] = value * inverseDiagonal[row];
        }
    }

    @Override
    public void solveTransposed(double[] x) {
        for (int row = firsts.length - 1; row >= 0; row--) {
            x[row] *= inverseDiagonal[row];
            addRow(row, -x[row], x);
        }
    }

    @Override
    public void multiplyTransposed(double[] x) {
        for (int row = 0; row < firsts.length; row++) {
            addRow(row, x[row], x);
            x[row] *= root[origins[row] + row];
        }
    }

    /** Adds a multiple of a row of the factor, without its diagonal entry. */
    private void addRow(int row, double multiple, double[] x) {
        int own = origins[row];
        for (int column = firsts[row]; column < row; column++) {
            x[column] += multiple * root[own + column];
        }
    }
}
