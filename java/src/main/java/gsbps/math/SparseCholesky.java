package gsbps.math;

/** The lower triangular factor of a {@link SparseShape} matrix. Each column gathers what the earlier ones explain. */
final class SparseCholesky implements Factorisation {
    private final SparseShape shape;
    private final int[][] rows;
    private final int[] leaders;
    private final int[] origins;
    private final double[] root;
    private final double[] inverseDiagonal;

    /** The column in the making, by row. */
    private final double[] dense;

    private double logDeterminant;
    private boolean needsMoreRidge;

    SparseCholesky(SparseShape shape) {
        this.shape = shape;
        rows = shape.rows;
        leaders = shape.leaders;
        origins = shape.origins;
        root = new double[shape.length()];
        inverseDiagonal = new double[shape.size()];
        dense = new double[shape.size()];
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
        if (known instanceof SparseCholesky other && !other.needsMoreRidge) {
            System.arraycopy(other.root, 0, root, 0, origins[firstChanged]);
            System.arraycopy(other.inverseDiagonal, 0, inverseDiagonal, 0, firstChanged);
            needsMoreRidge = false;
            if (factoriseFrom(firstChanged, matrix, Ridge.FIRST)) {
                return shape.costFrom(firstChanged);
            }
        }
        factorise(matrix);
        return shape.factorisationCost();
    }

    private boolean factoriseFrom(int firstColumn, double[] matrix, double ridge) {
        for (int column = firstColumn; column < rows.length; column++) {
            if (!factoriseColumn(column, matrix, ridge)) {
                return false;
            }
        }
        logDeterminant = 0;
        for (double inverse : inverseDiagonal) {
            logDeterminant -= Kernels.log(inverse);
        }
        return Double.isFinite(logDeterminant);
    }

    private boolean factoriseColumn(int column, double[] matrix, double ridge) {
        int[] own = rows[column];
        int origin = origins[column];
        int diagonal = column - leaders[column];
        for (int at = diagonal; at < own.length; at++) {
            dense[own[at]] = matrix[origin + at];
        }
        dense[column] *= 1 + ridge;
        int[] sources = shape.sources[column];
        for (int at = 0; at < sources.length; at += 2) {
            subtractPanel(sources[at], sources[at + 1]);
        }
        if (!(dense[column] > 0)) {
            return false;
        }
        double inverse = 1 / Math.sqrt(dense[column]);
        inverseDiagonal[column] = inverse;
        for (int at = diagonal; at < own.length; at++) {
            root[origin + at] = inverse * dense[own[at]];
        }
        return true;
    }

    /** Subtracts a panel's columns up to the last, from some row down, each times its entry in that row. */
    private void subtractPanel(int last, int from) {
        int[] own = rows[last];
        int count = own.length;
        int width = last - leaders[last] + 1;
        int a = origins[leaders[last]];
        int b = a + count;
        double timesA = root[a + from];
        if (width == 1) {
            for (int at = from; at < count; at++) {
                dense[own[at]] -= timesA * root[a + at];
            }
        } else if (width == 2) {
            double timesB = root[b + from];
            for (int at = from; at < count; at++) {
                dense[own[at]] -= timesA * root[a + at] + timesB * root[b + at];
            }
        } else {
            int c = b + count;
            int d = origins[last];
            double timesB = root[b + from];
            double timesC = width == SparseShape.WIDEST_PANEL ? root[c + from] : 0;
            double timesD = root[d + from];
            for (int at = from; at < count; at++) {
                dense[own[at]] -= (timesA * root[a + at] + timesB * root[b + at])
                        + (timesC * root[c + at] + timesD * root[d + at]);
            }
        }
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }

    @Override
    public void solve(double[] x) {
        for (int column = 0; column < rows.length; column++) {
            int[] own = rows[column];
            int origin = origins[column];
            double value = x[column] * inverseDiagonal[column];
            x[column] = value;
            for (int at = column - leaders[column] + 1; at < own.length; at++) {
                x[own[at]] -= value * root[origin + at];
            }
        }
    }

    @Override
    public void solveTransposed(double[] x) {
        for (int column = rows.length - 1; column >= 0; column--) {
            x[column] = (x[column] - productBelow(column, x)) * inverseDiagonal[column];
        }
    }

    @Override
    public void multiplyTransposed(double[] x) {
        for (int column = 0; column < rows.length; column++) {
            x[column] = x[column] / inverseDiagonal[column] + productBelow(column, x);
        }
    }

    /** From the bottom up, so that the entry of x which was found last is needed last. */
    private double productBelow(int column, double[] x) {
        int[] own = rows[column];
        int origin = origins[column];
        int diagonal = column - leaders[column];
        double sum = 0;
        for (int at = own.length - 1; at > diagonal; at--) {
            sum += root[origin + at] * x[own[at]];
        }
        return sum;
    }
}
