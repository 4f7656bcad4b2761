package gsbps.term;

import gsbps.math.SparseRow;
import java.util.Arrays;
import java.util.List;

/**
 * The design of a {@link ProductTerm}. A row is stored as two factors: the inner one is the last margin's run, and
 * the outer one the product of all other margins, which says where that run repeats and with what weight.
 */
final class ProductDesign implements Design {
    /** The places, in their chunk, of the rows that the term enters. */
    private final int[] rows;

    private final int outerWidth;
    private final int[] offsets;
    private final double[] outer;
    private final int innerWidth;
    private final int[] columns;
    private final double[] inner;

    ProductDesign(List<Margin> margins, int[] sources, int[] touched) {
        rows = touched;
        Margin last = margins.get(margins.size() - 1);
        List<Margin> others = margins.subList(0, margins.size() - 1);
        innerWidth = last.width;
        outerWidth = others.stream().mapToInt(margin -> margin.width).reduce(1, Math::multiplyExact);
        offsets = new int[rows.length * outerWidth];
        outer = new double[offsets.length];
        columns = new int[rows.length * innerWidth];
        inner = new double[columns.length];
        for (int at = 0; at < columns.length; at++) {
            columns[at] = last.column(sources[rows[at / innerWidth]], at % innerWidth);
            inner[at] = last.value(sources[rows[at / innerWidth]], at % innerWidth);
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
            offsets[at] *= last.size;
        }
    }

    @Override
    public void addTo(double[] eta, double[] theta, int first) {
        for (int i = 0; i < rows.length; i++) {
            eta[rows[i]] += innerWidth == Basis.SPAN ? splineTimes(i, theta, first) : times(i, theta, first);
        }
    }

    private double times(int i, double[] theta, int first) {
        double sum = 0;
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            int base = first + offsets[a];
            double run = 0;
            for (int b = i * innerWidth; b < (i + 1) * innerWidth; b++) {
                run += inner[b] * theta[base + columns[b]];
            }
            sum += outer[a] * run;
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
        for (int i = 0; i < rows.length; i++) {
            if (innerWidth == Basis.SPAN) {
                addSplineRow(i, score[rows[i]], gradient, first);
            } else {
                addRow(i, score[rows[i]], gradient, first);
            }
        }
    }

    private void addRow(int i, double multiple, double[] gradient, int first) {
        for (int a = i * outerWidth; a < (i + 1) * outerWidth; a++) {
            int base = first + offsets[a];
            double weight = multiple * outer[a];
            for (int b = i * innerWidth; b < (i + 1) * innerWidth; b++) {
                gradient[base + columns[b]] += weight * inner[b];
            }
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
            for (int b = i * innerWidth; b < (i + 1) * innerWidth; b++) {
                entries.add(first + offsets[a] + columns[b], outer[a] * inner[b]);
            }
        }
    }
}
