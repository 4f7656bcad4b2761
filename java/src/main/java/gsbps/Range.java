package gsbps;

import gsbps.math.Require;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * The stretch of the covariate that a basis covers.
 *
 * @param lower the smallest value
 * @param upper the largest value
 */
record Range(double lower, double upper) {
    static Range of(double[] x) {
        DoubleSummaryStatistics summary = Arrays.stream(Require.finite("x", x)).summaryStatistics();
        Require.positive("The range of x", summary.getMax() - summary.getMin());
        return new Range(summary.getMin(), summary.getMax());
    }

    /** Returns a value's place in [0, 1]. */
    double position(double x) {
        Require.that(x >= lower && x <= upper, "x", "within the range of the data", x);
        return (x - lower) / (upper - lower);
    }
}
