package gsbps.term;

import gsbps.math.SparseRow;
import java.util.Arrays;

/**
 * A B-spline design, with its rows sorted by interval. Within one interval the curve is a cubic in
 * the fraction t of the way along it, so a row needs only t, and four numbers stay in registers for
 * a whole run of rows. Rows whose multiplier is 0 are left out.
 */
final class SplineDesign implements Design {
    private static final double SIXTH = 1.0 / 6;

    private final Basis basis;
    private final int[] intervals;
    private final double[] fractions;
    private final double[] multipliers;

    /** A chunk's rows are few enough for shorts, and large data are limited by memory's speed. */
    private final short[] rows;

    /** For each row, its place in the sorted order, or -1. */
    private final short[] places;

    SplineDesign(Basis basis, double[] positions, double[] rowMultipliers) {
        this.basis = basis;
        int[] starts = new int[basis.intervals() + 1];
        for (int row = 0; row < positions.length; row++) {
            starts[basis.interval(positions[row]) + 1] += rowMultipliers[row] == 0 ? 0 : 1;
        }
        for (int interval = 1; interval < starts.length; interval++) {
            starts[interval] += starts[interval - 1];
        }
        rows = new short[starts[basis.intervals()]];
        intervals = new int[rows.length];
        fractions = new double[rows.length];
        places = new short[positions.length];
        Arrays.fill(places, (short) -1);
        double[] sorted = new double[rows.length];
        for (int row = 0; row < positions.length; row++) {
            if (rowMultipliers[row] != 0) {
                int interval = basis.interval(positions[row]);
                int place = starts[interval]++;
                places[row] = (short) place;
                rows[place] = (short) row;
                intervals[place] = interval;
                fractions[place] = basis.fraction(positions[row]);
                sorted[place] = rowMultipliers[row];
            }
        }
        multipliers = DataColumns.shareIfConstant(sorted);
    }

    @Override
    public void addTo(double[] eta, double[] theta, int first) {
        int current = -1;
        double c0 = 0;
        double c1 = 0;
        double c2 = 0;
        double c3 = 0;
        for (int i = 0; i < rows.length; i++) {
            if (intervals[i] != current) {
                current = intervals[i];
                double t0 = theta[first + current];
                double t1 = theta[first + basis.spline(current, 1)];
                double t2 = theta[first + basis.spline(current, 2)];
                double t3 = theta[first + basis.spline(current, 3)];
                c1 = (t2 - t0) / 2;
                c2 = (t0 + t2) / 2 - t1;
                c3 = (t3 - t0) * SIXTH + (t1 - t2) / 2;
                c0 = t1 + 2 * SIXTH * c2;
            }
            double t = fractions[i];
            eta[rows[i]] += multipliers[i] * (c0 + t * (c1 + t * (c2 + t * c3)));
        }
    }

    @Override
    public void addGradient(double[] score, double[] gradient, int first) {
        int current = 0;
        double m0 = 0;
        double m1 = 0;
        double m2 = 0;
        double m3 = 0;
        for (int i = 0; i < rows.length; i++) {
            if (intervals[i] != current) {
                flush(gradient, first, current, m0, m1, m2, m3);
                current = intervals[i];
                m0 = 0;
                m1 = 0;
                m2 = 0;
                m3 = 0;
            }
            double t = fractions[i];
            double weighted = multipliers[i] * score[rows[i]];
            m0 += weighted;
            m1 += weighted * t;
            m2 += weighted * t * t;
            m3 += weighted * t * t * t;
        }
        flush(gradient, first, current, m0, m1, m2, m3);
    }

    /** Turns an interval's moments of the score, the sums of score t^j, into four derivatives. */
    private void flush(double[] gradient, int first, int interval, double m0, double m1, double m2, double m3) {
        gradient[first + interval] += (m0 - m3) * SIXTH + (m2 - m1) / 2;
        gradient[first + basis.spline(interval, 1)] += 4 * SIXTH * m0 - m2 + m3 / 2;
        gradient[first + basis.spline(interval, 2)] += m0 * SIXTH + (m1 + m2 - m3) / 2;
        gradient[first + basis.spline(interval, 3)] += m3 * SIXTH;
    }

    @Override
    public void append(int row, int first, SparseRow entries) {
        int place = places[row];
        for (int lag = 0; place >= 0 && lag < Basis.SPAN; lag++) {
            double value = multipliers[place] * Basis.piece(fractions[place], lag);
            entries.add(first + basis.spline(intervals[place], lag), value);
        }
    }
}
