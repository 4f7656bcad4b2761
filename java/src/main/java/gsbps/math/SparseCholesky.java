package gsbps.math;

import static gsbps.math.SparseShape.LANES;

/**
 * The lower triangular factor of a {@link SparseShape} matrix. Each panel in turn is spread out by rows, loses what
 * the earlier ones explain, and is divided by the factor of its square. The loops are unrolled over the four lanes,
 * and the digits in a name are a row and a column of a square. A lane that a panel lacks holds zeros throughout.
 */
final class SparseCholesky implements Factorisation {
    private final SparseShape shape;
    private final int[] firsts;
    private final int[] origins;
    private final int[][] rows;
    private final SparseFactor factor;

    /** On the diagonal it holds the inverses. */
    private final double[] root;

    /** The panel in the making, with four lanes for each row of the matrix. */
    private final double[] dense;

    /** By panel, the log determinant up to its end. */
    private final double[] logDeterminants;

    private boolean needsMoreRidge;

    SparseCholesky(SparseShape shape) {
        this.shape = shape;
        firsts = shape.firsts;
        origins = shape.origins;
        rows = shape.rows;
        root = new double[shape.length()];
        factor = new SparseFactor(shape, root);
        dense = new double[LANES * (shape.size() + LANES)];
        logDeterminants = new double[firsts.length];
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
            int panel = shape.panels[firstChanged];
            System.arraycopy(other.root, 0, root, 0, origins[panel]);
            System.arraycopy(other.logDeterminants, 0, logDeterminants, 0, panel + 1);
            needsMoreRidge = false;
            if (factoriseFrom(panel, matrix, Ridge.FIRST)) {
                return shape.costFrom(panel);
            }
        }
        factorise(matrix);
        return shape.factorisationCost();
    }

    private boolean factoriseFrom(int firstPanel, double[] matrix, double ridge) {
        for (int panel = firstPanel; panel < rows.length; panel++) {
            boolean single = shape.stride(panel) == 1;
            if (single) {
                spreadColumn(panel, matrix, 1 + ridge);
            } else {
                spreadPanel(panel, matrix, 1 + ridge);
            }
            int[] sources = shape.sources[panel];
            for (int at = 0; at < sources.length; at += 2) {
                if (shape.stride(sources[at]) == 1) {
                    subtractColumn(sources[at], sources[at + 1], panel);
                } else {
                    subtractPanel(sources[at], sources[at + 1], panel);
                }
            }
            logDeterminants[panel + 1] = logDeterminants[panel] + (single ? divideColumn(panel) : dividePanel(panel));
            if (!Double.isFinite(logDeterminants[panel + 1])) {
                return false;
            }
        }
        return true;
    }

    private void spreadColumn(int panel, double[] matrix, double inflation) {
        int at = origins[panel];
        dense[LANES * firsts[panel]] = inflation * matrix[at++];
        for (int row : rows[panel]) {
            dense[LANES * row] = matrix[at++];
        }
    }

    private void spreadPanel(int panel, double[] matrix, double inflation) {
        int corner = LANES * firsts[panel];
        System.arraycopy(matrix, origins[panel], dense, corner, LANES * LANES);
        for (int lane = 0; lane < LANES; lane++) {
            dense[corner + (LANES + 1) * lane] *= inflation;
        }
        int at = origins[panel] + LANES * LANES;
        for (int row : rows[panel]) {
            int to = LANES * row;
            dense[to] = matrix[at];
            dense[to + 1] = matrix[at + 1];
            dense[to + 2] = matrix[at + 2];
            dense[to + 3] = matrix[at + 3];
            at += LANES;
        }
    }

    private void subtractColumn(int source, int from, int panel) {
        int[] own = rows[source];
        int origin = origins[source] + 1;
        int first = firsts[panel];
        int end = firsts[panel + 1];
        int next = from;
        double s0 = own[next] == first ? root[origin + next++] : 0;
        double s1 = isNext(own, next, first + 1, end) ? root[origin + next++] : 0;
        double s2 = isNext(own, next, first + 2, end) ? root[origin + next++] : 0;
        double s3 = isNext(own, next, first + 3, end) ? root[origin + next] : 0;
        for (int i = from; i < own.length; i++) {
            double value = root[origin + i];
            int to = LANES * own[i];
            dense[to] -= s0 * value;
            dense[to + 1] -= s1 * value;
            dense[to + 2] -= s2 * value;
            dense[to + 3] -= s3 * value;
        }
    }

    private static boolean isNext(int[] own, int next, int row, int end) {
        return row < end && next < own.length && own[next] == row;
    }

    private void subtractPanel(int source, int from, int panel) {
        int[] own = rows[source];
        int at = origins[source] + LANES * (LANES + from);
        int first = firsts[panel];
        if (isNext(own, from + LANES - 1, first + LANES - 1, firsts[panel + 1])) {
            subtractProduct(own, from, at);
            return;
        }
        for (int hit = from; hit < own.length && own[hit] < firsts[panel + 1]; hit++, at += LANES) {
            int lane = own[hit] - first;
            double a = root[at];
            double b = root[at + 1];
            double c = root[at + 2];
            double d = root[at + 3];
            for (int i = hit, entry = at; i < own.length; i++, entry += LANES) {
                dense[LANES * own[i] + lane] -=
                        (a * root[entry] + b * root[entry + 1]) + (c * root[entry + 2] + d * root[entry + 3]);
            }
        }
    }

    /** Subtracts a panel's rows, from one whose entries begin at a corner, times the transpose of the first four. */
    private void subtractProduct(int[] own, int from, int corner) {
        double s00 = root[corner];
        double s01 = root[corner + 1];
        double s02 = root[corner + 2];
        double s03 = root[corner + 3];
        double s10 = root[corner + 4];
        double s11 = root[corner + 5];
        double s12 = root[corner + 6];
        double s13 = root[corner + 7];
        double s20 = root[corner + 8];
        double s21 = root[corner + 9];
        double s22 = root[corner + 10];
        double s23 = root[corner + 11];
        double s30 = root[corner + 12];
        double s31 = root[corner + 13];
        double s32 = root[corner + 14];
        double s33 = root[corner + 15];
        int at = corner;
        for (int i = from; i < own.length; i++) {
            double a = root[at];
            double b = root[at + 1];
            double c = root[at + 2];
            double d = root[at + 3];
            int to = LANES * own[i];
            dense[to] -= (s00 * a + s01 * b) + (s02 * c + s03 * d);
            dense[to + 1] -= (s10 * a + s11 * b) + (s12 * c + s13 * d);
            dense[to + 2] -= (s20 * a + s21 * b) + (s22 * c + s23 * d);
            dense[to + 3] -= (s30 * a + s31 * b) + (s32 * c + s33 * d);
            at += LANES;
        }
    }

    /** Returns the log of the pivot's root, which is not finite on failure. */
    private double divideColumn(int panel) {
        double inverse = 1 / Math.sqrt(dense[LANES * firsts[panel]]);
        int at = origins[panel];
        root[at++] = inverse;
        for (int row : rows[panel]) {
            root[at++] = inverse * dense[LANES * row];
        }
        return -Kernels.log(inverse);
    }

    /** Likewise, for all of a panel's pivots. */
    private double dividePanel(int panel) {
        int width = firsts[panel + 1] - firsts[panel];
        int from = LANES * firsts[panel];
        double i0 = 1 / Math.sqrt(dense[from]);
        double l10 = dense[from + 4] * i0;
        double i1 = 1 / Math.sqrt(dense[from + 5] - l10 * l10);
        double l20 = width > 2 ? dense[from + 8] * i0 : 0;
        double l21 = width > 2 ? (dense[from + 9] - l20 * l10) * i1 : 0;
        double i2 = width > 2 ? 1 / Math.sqrt(dense[from + 10] - l20 * l20 - l21 * l21) : 1;
        double l30 = width > 3 ? dense[from + 12] * i0 : 0;
        double l31 = width > 3 ? (dense[from + 13] - l30 * l10) * i1 : 0;
        double l32 = width > 3 ? (dense[from + 14] - l30 * l20 - l31 * l21) * i2 : 0;
        double i3 = width > 3 ? 1 / Math.sqrt(dense[from + 15] - l30 * l30 - l31 * l31 - l32 * l32) : 1;
        int at = origins[panel];
        root[at] = i0;
        root[at + 4] = l10;
        root[at + 5] = i1;
        root[at + 8] = l20;
        root[at + 9] = l21;
        root[at + 10] = i2;
        root[at + 12] = l30;
        root[at + 13] = l31;
        root[at + 14] = l32;
        root[at + 15] = i3;
        at += LANES * LANES;
        for (int row : rows[panel]) {
            int own = LANES * row;
            double a = dense[own] * i0;
            double b = (dense[own + 1] - a * l10) * i1;
            double c = (dense[own + 2] - a * l20 - b * l21) * i2;
            root[at] = a;
            root[at + 1] = b;
            root[at + 2] = c;
            root[at + 3] = (dense[own + 3] - a * l30 - b * l31 - c * l32) * i3;
            at += LANES;
        }
        return -Kernels.log(i0 * i1) - Kernels.log(i2 * i3);
    }

    @Override
    public double logDeterminant() {
        return logDeterminants[rows.length];
    }

    @Override
    public void solve(double[] x) {
        factor.solve(x);
    }

    @Override
    public void solveTransposed(double[] x) {
        factor.solveTransposed(x);
    }

    @Override
    public void multiplyTransposed(double[] x) {
        factor.multiplyTransposed(x);
    }
}
