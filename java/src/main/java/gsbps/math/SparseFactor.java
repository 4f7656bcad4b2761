package gsbps.math;

import static gsbps.math.SparseShape.LANES;

/** Solves and products with the triangle that a {@link SparseCholesky} has found, whose diagonal holds inverses. */
final class SparseFactor {
    private final int[] firsts;
    private final int[] origins;
    private final int[][] rows;
    private final double[] root;

    /** One panel's part of a vector. */
    private final double[] lanes = new double[LANES];

    SparseFactor(SparseShape shape, double[] root) {
        firsts = shape.firsts;
        origins = shape.origins;
        rows = shape.rows;
        this.root = root;
    }

    void solve(double[] x) {
        for (int panel = 0; panel < rows.length; panel++) {
            int first = firsts[panel];
            int width = firsts[panel + 1] - first;
            int at = origins[panel];
            double a = x[first] * root[at];
            if (width == 1) {
                x[first] = a;
                for (int row : rows[panel]) {
                    x[row] -= a * root[++at];
                }
                continue;
            }
            double b = (x[first + 1] - root[at + 4] * a) * root[at + 5];
            double c = width > 2 ? (x[first + 2] - root[at + 8] * a - root[at + 9] * b) * root[at + 10] : 0;
            double d = width > 3
                    ? (x[first + 3] - root[at + 12] * a - root[at + 13] * b - root[at + 14] * c) * root[at + 15]
                    : 0;
            store(x, panel, a, b, c, d);
            at += LANES * LANES;
            for (int row : rows[panel]) {
                x[row] -= (a * root[at] + b * root[at + 1]) + (c * root[at + 2] + d * root[at + 3]);
                at += LANES;
            }
        }
    }

    void solveTransposed(double[] x) {
        for (int panel = rows.length - 1; panel >= 0; panel--) {
            int first = firsts[panel];
            int width = firsts[panel + 1] - first;
            int at = origins[panel];
            if (width == 1) {
                x[first] = (x[first] - columnTimes(panel, x)) * root[at];
                continue;
            }
            panelTimes(panel, x);
            double d = width > 3 ? (x[first + 3] - lanes[3]) * root[at + 15] : 0;
            double c = width > 2 ? (x[first + 2] - lanes[2] - root[at + 14] * d) * root[at + 10] : 0;
            double b = (x[first + 1] - lanes[1] - root[at + 13] * d - root[at + 9] * c) * root[at + 5];
            double a = (x[first] - lanes[0] - root[at + 12] * d - root[at + 8] * c - root[at + 4] * b) * root[at];
            store(x, panel, a, b, c, d);
        }
    }

    void multiplyTransposed(double[] x) {
        for (int panel = 0; panel < rows.length; panel++) {
            int first = firsts[panel];
            int width = firsts[panel + 1] - first;
            int at = origins[panel];
            if (width == 1) {
                x[first] = x[first] / root[at] + columnTimes(panel, x);
                continue;
            }
            panelTimes(panel, x);
            double b = x[first + 1];
            double c = width > 2 ? x[first + 2] : 0;
            double d = width > 3 ? x[first + 3] : 0;
            store(
                    x,
                    panel,
                    lanes[0] + x[first] / root[at] + root[at + 4] * b + root[at + 8] * c + root[at + 12] * d,
                    lanes[1] + b / root[at + 5] + root[at + 9] * c + root[at + 13] * d,
                    lanes[2] + c / root[at + 10] + root[at + 14] * d,
                    lanes[3] + d / root[at + 15]);
        }
    }

    private void store(double[] x, int panel, double a, double b, double c, double d) {
        int first = firsts[panel];
        x[first] = a;
        x[first + 1] = b;
        if (first + 2 < firsts[panel + 1]) {
            x[first + 2] = c;
        }
        if (first + 3 < firsts[panel + 1]) {
            x[first + 3] = d;
        }
    }

    /** Returns the product of x with a single column below its diagonal. */
    private double columnTimes(int panel, double[] x) {
        int at = origins[panel];
        double sum = 0;
        for (int row : rows[panel]) {
            sum += root[++at] * x[row];
        }
        return sum;
    }

    /** Writes the same for each of a panel's lanes, below its square. */
    private void panelTimes(int panel, double[] x) {
        int at = origins[panel] + LANES * LANES;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int row : rows[panel]) {
            double value = x[row];
            a += root[at] * value;
            b += root[at + 1] * value;
            c += root[at + 2] * value;
            d += root[at + 3] * value;
            at += LANES;
        }
        lanes[0] = a;
        lanes[1] = b;
        lanes[2] = c;
        lanes[3] = d;
    }
}
