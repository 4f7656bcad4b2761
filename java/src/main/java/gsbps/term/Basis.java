package gsbps.term;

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

    /** Returns how far along its interval a position is, from 0 to 1. */
    double fraction(double position) {
        return position * intervals() - interval(position);
    }

    /** Like {@link #value}, given the fraction. */
    static double piece(double fraction, int lag) {
        double t = lag == 0 || lag == 2 ? 1 - fraction : fraction;
        return (lag == 0 || lag == 3 ? t * t * t : 4 + 3 * t * t * (t - 2)) * (1.0 / 6);
    }

    /** Returns the value at a position of the B-spline at some lag from its interval's first. */
    public double value(double position, int lag) {
        return piece(fraction(position), lag);
    }
}
