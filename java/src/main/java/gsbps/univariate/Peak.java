package gsbps.univariate;

import gsbps.math.Require;

/**
 * A local mode of any log density, found without derivatives.
 *
 * @param place where the mode is
 * @param height the log density there
 * @param scale the standard deviation that the curvature there implies
 */
public record Peak(double place, double height, double scale) {
    /** Three points give a usable curvature when the outer two fall by this much on average. */
    private static final double LEAST_FALL = 0.02;

    private static final double MOST_FALL = 2;
    private static final int MOST_STEPS = 2000;

    /** Climbs with steps that double on success, then fits a parabola to three points. */
    public static Peak near(LogDensity density, double start, double firstStep) {
        double x = start;
        double height = Require.logDensity(density.at(x));
        double step = firstStep;
        boolean shrunk = false;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            double left = Require.logDensity(density.at(x - step));
            double right = Require.logDensity(density.at(x + step));
            double fall = height - (left + right) / 2;
            if (Math.max(left, right) > height) {
                x += left > right ? -step : step;
                height = Math.max(left, right);
                step *= 2;
            } else if (fall > MOST_FALL && step > 16 * Math.ulp(x)) {
                step /= 4;
                shrunk = true;
            } else if (fall < LEAST_FALL && !shrunk) {
                step *= 4;
            } else {
                double vertex = x + step * (right - left) / (4 * Math.max(fall, LEAST_FALL));
                double scale = step / Math.sqrt(2 * Math.min(Math.max(fall, LEAST_FALL), MOST_FALL));
                double atVertex = Double.isFinite(vertex) ? density.at(vertex) : height;
                return atVertex > height ? new Peak(vertex, atVertex, scale) : new Peak(x, height, scale);
            }
        }
        throw new ArithmeticException("The mode of a conditional posterior could not be found.");
    }
}
