package gsbps.model;

import gsbps.math.Require;

/**
 * Cubic B-splines with equidistant knots on [0, 1]. In interval j, splines j to j + 3 are not zero;
 * a cyclic basis counts them modulo its size.
 *
 * @param size number of B-splines
 * @param cyclic whether the curve joins itself smoothly at the ends
 */
public record Basis(int size, boolean cyclic) {
    /** The number of B-splines that are not zero at any point. */
    public static final int SPAN = 4;

    /** Checks the size. */
    public Basis {
        Require.atLeast("k", size, SPAN);
    }

    /** Returns the number of intervals between knots. */
    public int intervals() {
        return cyclic ? size : size - SPAN + 1;
    }

    /** Returns the interval that holds a position. */
    public int interval(double position) {
        return Math.min((int) (position * intervals()), intervals() - 1);
    }

    /** Returns the number of the B-spline at some lag from an interval's first. */
    public int spline(int interval, int lag) {
        return interval + lag < size ? interval + lag : interval + lag - size;
    }

    /** Writes the four values at a position, times a factor. */
    public void evaluate(double position, double factor, double[] values, int from) {
        double t = position * intervals() - interval(position);
        double s = 1 - t;
        double scale = factor / 6;
        values[from] = scale * s * s * s;
        values[from + 1] = scale * (4 + 3 * t * t * (t - 2));
        values[from + 2] = scale * (4 + 3 * s * s * (s - 2));
        values[from + 3] = scale * t * t * t;
    }
}
