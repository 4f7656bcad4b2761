package gsbps.model;

import static gsbps.model.Basis.SPAN;

import java.util.Arrays;

/**
 * A B-spline design, with its rows sorted by interval so that four coefficients, or four sums, stay
 * in registers for a whole run of rows. Rows whose multiplier is 0 are left out.
 */
final class SplineDesign implements Design {
    private final Basis basis;
    private final int[] rows;
    private final int[] intervals;
    private final double[] values;

    /** For each row, its place in the sorted order, or -1. */
    private final int[] places;

    SplineDesign(Basis basis, double[] positions, double[] multipliers) {
        this.basis = basis;
        int[] starts = new int[basis.intervals() + 1];
        for (int row = 0; row < positions.length; row++) {
            starts[basis.interval(positions[row]) + 1] += multipliers[row] == 0 ? 0 : 1;
        }
        for (int interval = 1; interval < starts.length; interval++) {
            starts[interval] += starts[interval - 1];
        }
        rows = new int[starts[basis.intervals()]];
        intervals = new int[rows.length];
        values = new double[SPAN * rows.length];
        places = new int[positions.length];
        Arrays.fill(places, -1);
        for (int row = 0; row < positions.length; row++) {
            if (multipliers[row] != 0) {
                int interval = basis.interval(positions[row]);
                int place = starts[interval]++;
                places[row] = place;
                rows[place] = row;
                intervals[place] = interval;
                basis.evaluate(positions[row], multipliers[row], values, SPAN * place);
            }
        }
    }

    @Override
    public void addTo(double[] eta, double[] theta, int first) {
        int current = -1;
        double t0 = 0;
        double t1 = 0;
        double t2 = 0;
        double t3 = 0;
        for (int i = 0; i < rows.length; i++) {
            if (intervals[i] != current) {
                current = intervals[i];
                t0 = theta[first + current];
                t1 = theta[first + basis.spline(current, 1)];
                t2 = theta[first + basis.spline(current, 2)];
                t3 = theta[first + basis.spline(current, 3)];
            }
            int at = SPAN * i;
            eta[rows[i]] += values[at] * t0 + values[at + 1] * t1 + values[at + 2] * t2 + values[at + 3] * t3;
        }
    }

    @Override
    public void addGradient(double[] score, double[] gradient, int first) {
        int current = 0;
        double g0 = 0;
        double g1 = 0;
        double g2 = 0;
        double g3 = 0;
        for (int i = 0; i < rows.length; i++) {
            if (intervals[i] != current) {
                flush(gradient, first, current, g0, g1, g2, g3);
                current = intervals[i];
                g0 = 0;
                g1 = 0;
                g2 = 0;
                g3 = 0;
            }
            int at = SPAN * i;
            double rowScore = score[rows[i]];
            g0 += values[at] * rowScore;
            g1 += values[at + 1] * rowScore;
            g2 += values[at + 2] * rowScore;
            g3 += values[at + 3] * rowScore;
        }
        flush(gradient, first, current, g0, g1, g2, g3);
    }

    private void flush(double[] gradient, int first, int interval, double g0, double g1, double g2, double g3) {
        gradient[first + interval] += g0;
        gradient[first + basis.spline(interval, 1)] += g1;
        gradient[first + basis.spline(interval, 2)] += g2;
        gradient[first + basis.spline(interval, 3)] += g3;
    }

    @Override
    public void append(int row, int first, SparseRow entries) {
        int place = places[row];
        for (int lag = 0; place >= 0 && lag < SPAN; lag++) {
            entries.add(first + basis.spline(intervals[place], lag), values[SPAN * place + lag]);
        }
    }
}
