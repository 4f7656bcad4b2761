package gsbps.family;

import java.util.Arrays;

/** The distinct values of a column with their total weights, so that each costs one evaluation. */
final class Tally {
    final double[] values;
    final double[] totals;

    Tally(double[] column, double[] weights) {
        double[] sorted = new double[column.length];
        for (int i = 0; i < sorted.length; i++) {
            // Adding 0 turns -0 into 0, which a binary search tells apart.
            sorted[i] = column[i] + 0.0;
        }
        Arrays.sort(sorted);
        int distinct = 0;
        for (double value : sorted) {
            if (distinct == 0 || value > sorted[distinct - 1]) {
                sorted[distinct++] = value;
            }
        }
        values = Arrays.copyOf(sorted, distinct);
        totals = new double[distinct];
        for (int i = 0; i < column.length; i++) {
            totals[Arrays.binarySearch(values, column[i] + 0.0)] += weights[i];
        }
    }
}
