package gsbps.math;

import static gsbps.math.BorderedBand.WIDTH;

/**
 * The factor R = L sqrt(D) of a band matrix R R', with L unit lower triangular. The loops are
 * unrolled over the band and carry earlier rows in local variables; a digit in a name is the
 * distance from the diagonal.
 */
final class BandCholesky {
    /** Products of pivots are folded into the logarithm before they can overflow. */
    private static final double FOLD_AT = 1e100;

    private final int size;
    private final double[] lower1;
    private final double[] lower2;
    private final double[] lower3;
    private final double[] lower4;
    private final double[] inverseRoot;

    BandCholesky(int size) {
        this.size = size;
        lower1 = new double[size];
        lower2 = new double[size];
        lower3 = new double[size];
        lower4 = new double[size];
        inverseRoot = new double[size];
    }

    /** Factorises a matrix's band, its diagonal times the inflation; returns log |R|, or NaN on failure. */
    double factorise(double[] matrix, double inflation) {
        double inverse1 = 0;
        double inverse2 = 0;
        double inverse3 = 0;
        double inverse4 = 0;
        double product = 1;
        double logProduct = 0;
        for (int i = 0; i < size; i++) {
            int row1 = Math.max(i - 1, 0);
            int row2 = Math.max(i - 2, 0);
            int at = WIDTH * i;
            double u4 = matrix[at + 4];
            double u3 = matrix[at + 3] - u4 * lower1[Math.max(i - 3, 0)];
            double u2 = matrix[at + 2] - u4 * lower2[row2] - u3 * lower1[row2];
            double u1 = matrix[at + 1] - u4 * lower3[row1] - u3 * lower2[row1] - u2 * lower1[row1];
            double l4 = u4 * inverse4;
            double l3 = u3 * inverse3;
            double l2 = u2 * inverse2;
            double l1 = u1 * inverse1;
            lower4[i] = l4;
            lower3[i] = l3;
            lower2[i] = l2;
            lower1[i] = l1;
            double pivot = inflation * matrix[at] - u4 * l4 - u3 * l3 - u2 * l2 - u1 * l1;
            if (!(pivot > 0)) {
                return Double.NaN;
            }
            inverse4 = inverse3;
            inverse3 = inverse2;
            inverse2 = inverse1;
            inverse1 = 1 / pivot;
            inverseRoot[i] = Math.sqrt(inverse1);
            product *= pivot;
            if (product > FOLD_AT || product < 1 / FOLD_AT) {
                logProduct += Kernels.log(product);
                product = 1;
            }
        }
        return 0.5 * (logProduct + Kernels.log(product));
    }

    void copy(BandCholesky other) {
        System.arraycopy(other.lower1, 0, lower1, 0, size);
        System.arraycopy(other.lower2, 0, lower2, 0, size);
        System.arraycopy(other.lower3, 0, lower3, 0, size);
        System.arraycopy(other.lower4, 0, lower4, 0, size);
        System.arraycopy(other.inverseRoot, 0, inverseRoot, 0, size);
    }

    /** Replaces a stretch x by the solution of R y = x. */
    void solve(double[] x, int from) {
        double y1 = 0;
        double y2 = 0;
        double y3 = 0;
        double y4 = 0;
        for (int i = 0; i < size; i++) {
            double y = x[from + i] - lower4[i] * y4 - lower3[i] * y3 - lower2[i] * y2 - lower1[i] * y1;
            x[from + i] = y * inverseRoot[i];
            y4 = y3;
            y3 = y2;
            y2 = y1;
            y1 = y;
        }
    }

    /** Replaces x by the solution of R' y = x. */
    void solveTransposed(double[] x) {
        double owed1 = 0;
        double owed2 = 0;
        double owed3 = 0;
        double owed4 = 0;
        for (int i = size - 1; i >= 0; i--) {
            double y = x[i] * inverseRoot[i] - owed1;
            x[i] = y;
            owed1 = owed2 + lower1[i] * y;
            owed2 = owed3 + lower2[i] * y;
            owed3 = owed4 + lower3[i] * y;
            owed4 = lower4[i] * y;
        }
    }

    /** Replaces x by R' x. */
    void multiplyTransposed(double[] x) {
        double owed1 = 0;
        double owed2 = 0;
        double owed3 = 0;
        double owed4 = 0;
        for (int i = size - 1; i >= 0; i--) {
            double value = x[i];
            x[i] = (value + owed1) / inverseRoot[i];
            owed1 = owed2 + lower1[i] * value;
            owed2 = owed3 + lower2[i] * value;
            owed3 = owed4 + lower3[i] * value;
            owed4 = lower4[i] * value;
        }
    }
}
