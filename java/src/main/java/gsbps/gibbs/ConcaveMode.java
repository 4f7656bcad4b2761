package gsbps.gibbs;

import gsbps.math.Kernels;

/**
 * Finds the mode of a concave log density by Newton's method inside the bracket of Gressani and
 * Eilers' Proposition 3: from any point, the mode is no further than slope / leastCurvature.
 *
 * <p>The paper anchors the bracket at 0. Here the anchor is the caller's start, since the argument
 * holds anywhere and the bracket is narrower near the mode.
 */
final class ConcaveMode {
    /** A Newton step of under 1% of a standard deviation ends the search. */
    private static final double SQUARED_TOLERANCE = 1e-4;

    /** Enough to triple out to any double and bisect back. */
    private static final int MOST_STEPS = 2000;

    private ConcaveMode() {}

    /** Returns the mode, which is also the last point at which the density was evaluated. */
    static double find(ConcaveLogDensity density, double start, double margin) {
        double x = start;
        density.at(x);
        double reach = density.slope() / density.leastCurvature();
        double lower = reach < 0 ? start + reach - margin : start;
        double upper = reach < 0 ? start : start + reach + margin;
        double lastStep = Double.POSITIVE_INFINITY;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            double slope = density.slope();
            double step = slope / density.curvature();
            if (slope > 0) {
                lower = x;
            } else {
                upper = x;
            }
            if (step * slope < SQUARED_TOLERANCE || upper - lower <= 4 * Math.ulp(x)) {
                return x;
            }
            if (!(x + step > lower && x + step < upper && Math.abs(step) < lastStep / 2)) {
                step = (lower + upper) / 2 - x;
            }
            // The bracket can be millions wide: walk into it, or the density overflows.
            double longest = 1 + 2 * Math.abs(x - start);
            step = Kernels.clamp(step, -longest, longest);
            lastStep = Math.abs(step);
            x += step;
            density.at(x);
        }
        throw new ArithmeticException("The mode of a conditional posterior could not be found.");
    }
}
