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

    /** On the diagonal it holds the inverses, and at its end a row of zeros. */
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
        root = new double[shape.length() + LANES];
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
        int origin = origins[source] + LANES * LANES;
        int first = firsts[panel];
        int end = firsts[panel + 1];
        if (from + 1 == own.length || own[from + 1] >= end) {
            subtractLane(own, from, origin + LANES * from, own[from] - first);
            return;
        }
        int next = from;
        int zeros = root.length - LANES;
        int row0 = own[next] == first ? origin + LANES * next++ : zeros;
        int row1 = isNext(own, next, first + 1, end) ? origin + LANES * next++ : zeros;
        int row2 = isNext(own, next, first + 2, end) ? origin + LANES * next++ : zeros;
        int row3 = isNext(own, next, first + 3, end) ? origin + LANES * next : zeros;
        subtractProduct(own, from, origin + LANES * from, row0, row1, row2, row3);
    }

    /** Subtracts from one lane a panel's rows, from the one whose entries begin at some place, times that one. */
    private void subtractLane(int[] own, int from, int place, int lane) {
        double a = root[place];
        double b = root[place + 1];
        double c = root[place + 2];
        double d = root[place + 3];
        for (int i = from, at = place; i < own.length; i++, at += LANES) {
            dense[LANES * own[i] + lane] -= (a * root[at] + b * root[at + 1]) + (c * root[at + 2] + d * root[at + 3]);
        }
    }

    /** Likewise for all lanes, each with the place of its own row. */
    private void subtractProduct(int[] own, int from, int place, int row0, int row1, int row2, int row3) {
        double s00 = root[row0];
        double s01 = root[row0 + 1];
        double s02 = root[row0 + 2];
        double s03 = root[row0 + 3];
        double s10 = root[row1];
        double s11 = root[row1 + 1];
        double s12 = root[row1 + 2];
        double s13 = root[row1 + 3];
        double s20 = root[row2];
        double s21 = root[row2 + 1];
        double s22 = root[row2 + 2];
        double s23 = root[row2 + 3];
        double s30 = root[row3];
        double s31 = root[row3 + 1];
        double s32 = root[row3 + 2];
        double s33 = root[row3 + 3];
        int at = place;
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
