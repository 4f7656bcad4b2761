package gsbps.term;

import gsbps.math.SparseRow;
import java.util.Arrays;
import java.util.List;

/**
 * The design of a {@link ProductTerm}. A row is stored as two factors: the inner one is the last margin's run, and
 * the outer one the product of all other margins, which says where that run repeats and with what weight. Unless the
 * last margin has the four entries of a B-spline, the outer factor holds all.
 */
final class ProductDesign implements Design {
    /** Shorter rows are gone through entry by entry, since a loop over each would cost more than its work. */
    private static final int LONG_ROW = 12;

    /** The places, in their chunk, of the rows that the term enters. */
    private final int[] rows;

    private final int outerWidth;
    private final int[] offsets;
    private final double[] outer;

    /** Empty if there is no inner factor. */
    private final int[] columns;

    private final double[] inner;

    ProductDesign(List<Margin> margins, int[] sources, int[] touched) {
        rows = touched;
        Margin last = margins.get(margins.size() - 1);
        boolean hasInner = last.width == Basis.SPAN;
        List<Margin> others = margins.subList(0, margins.size() - (hasInner ? 1 : 0));
        outerWidth = others.stream().mapToInt(margin -> margin.width).reduce(1, Math::multiplyExact);
        offsets = new int[rows.length * outerWidth];
        outer = new double[offsets.length];
        columns = new int[hasInner ? rows.length * Basis.SPAN : 0];
        inner = new double[columns.length];
        for (int at = 0; at < columns.length; at++) {
            columns[at] = last.column(sources[rows[at / Basis.SPAN]], at % Basis.SPAN);
            inner[at] = last.value(sources[rows[at / Basis.SPAN]], at % Basis.SPAN);
        }
        for (int at = 0; at < offsets.length; at++) {
            int source = sources[rows[at / outerWidth]];
            int repeats = outerWidth;
            outer[at] = 1;
            for (Margin margin : others) {
                repeats /= margin.width;
                int place = at / repeats % margin.width;
                offsets[at] = offsets[at] * margin.size + margin.column(source, place);
                outer[at] *= margin.value(source, place);
            }
            offsets[at] *= hasInner ? last.size : 1;
        }
    }

    @Override
    public void addTo(double[] eta, double[] theta, int first) {
        if (inner.length > 0 || outerWidth >= LONG_ROW) {
            for (int i = 0; i < rows.length; i++) {
                eta[rows[i]] += inner.length > 0 ? splineTimes(i, theta, first) : times(i, theta, first);
            }
            return;
        }
        for (int place = 0; place < outerWidth; place++) {
            for (int i = 0, a = place; i < rows.length; i++, a += outerWidth) {
                eta[rows[i]] += outer[a] * theta[first + offsets[a]];
            }
        }
    }

    private double times(int i, double[] theta, int first) {
        double sum = 0;
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            sum += outer[a] * theta[first + offsets[a]];
        }
        return sum;
    }

    /** A run of four stays in registers. */
    private double splineTimes(int i, double[] theta, int first) {
        int b = Basis.SPAN * i;
        int c0 = first + columns[b];
        int c1 = first + columns[b + 1];
        int c2 = first + columns[b + 2];
        int c3 = first + columns[b + 3];
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            int offset = offsets[a];
            double weight = outer[a];
            s0 += weight * theta[offset + c0];
            s1 += weight * theta[offset + c1];
            s2 += weight * theta[offset + c2];
            s3 += weight * theta[offset + c3];
        }
        return (inner[b] * s0 + inner[b + 1] * s1) + (inner[b + 2] * s2 + inner[b + 3] * s3);
    }

    @Override
    public void addGradient(double[] score, double[] gradient, int first) {
        if (inner.length > 0) {
            for (int i = 0; i < rows.length; i++) {
                addSplineRow(i, score[rows[i]], gradient, first);
            }
        } else if (outerWidth >= LONG_ROW) {
            for (int i = 0; i < rows.length; i++) {
                addRow(i, score[rows[i]], gradient, first);
            }
        } else {
            for (int place = 0; place < outerWidth; place++) {
                for (int i = 0, a = place; i < rows.length; i++, a += outerWidth) {
                    gradient[first + offsets[a]] += outer[a] * score[rows[i]];
                }
            }
        }
    }

    private void addRow(int i, double multiple, double[] gradient, int first) {
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            gradient[first + offsets[a]] += multiple * outer[a];
        }
    }

    private void addSplineRow(int i, double multiple, double[] gradient, int first) {
        int b = Basis.SPAN * i;
        int c0 = first + columns[b];
        int c1 = first + columns[b + 1];
        int c2 = first + columns[b + 2];
        int c3 = first + columns[b + 3];
        double w0 = multiple * inner[b];
        double w1 = multiple * inner[b + 1];
        double w2 = multiple * inner[b + 2];
        double w3 = multiple * inner[b + 3];
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            int offset = offsets[a];
            double weight = outer[a];
            gradient[offset + c0] += weight * w0;
            gradient[offset + c1] += weight * w1;
            gradient[offset + c2] += weight * w2;
            gradient[offset + c3] += weight * w3;
        }
    }

    @Override
    public void append(int row, int first, SparseRow entries) {
        int i = row < rows.length && rows[row] == row ? row : Arrays.binarySearch(rows, row);
        for (int a = i * outerWidth; i >= 0 && a < (i + 1) * outerWidth; a++) {
            if (inner.length == 0) {
                entries.add(first + offsets[a], outer[a]);
            }
            for (int b = i * Basis.SPAN; inner.length > 0 && b < (i + 1) * Basis.SPAN; b++) {
                entries.add(first + offsets[a] + columns[b], outer[a] * inner[b]);
            }
        }
    }
}
