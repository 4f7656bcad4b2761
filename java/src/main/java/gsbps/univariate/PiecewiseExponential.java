package gsbps.univariate;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import java.util.Arrays;

/** A density whose logarithm is a straight line on each of some adjoining pieces. */
public final class PiecewiseExponential {
    /** A piece whose log density changes by less than this is taken as flat. */
    private static final double FLAT = 1e-12;

    private final double[] edges;
    private final double[] anchors;
    private final double[] heights;
    private final double[] slopes;

    /** For each piece, the density at its lower end over that at its higher end, minus 1. */
    private final double[] decays;

    private final double[] cumulative;
    private int pieces;

    /** Reserves room for a number of pieces. */
    public PiecewiseExponential(int capacity) {
        edges = new double[capacity + 1];
        anchors = new double[capacity];
        heights = new double[capacity];
        slopes = new double[capacity];
        decays = new double[capacity];
        cumulative = new double[capacity];
    }

    /** Starts again, with no pieces, at a left edge that may be infinite. */
    public void clear(double left) {
        edges[0] = left;
        pieces = 0;
    }

    /** Adds the line through (anchor, height), up to the right edge. Heights should be near 0. */
    public void add(double right, double anchor, double height, double slope) {
        double left = edges[pieces];
        double fall = Math.abs(slope) * (right - left);
        double top = Math.exp(height + slope * ((slope > 0 ? right : left) - anchor));
        double decay = fall < FLAT ? 0 : Math.expm1(-fall);
        double mass = top * (decay == 0 ? right - left : -decay / Math.abs(slope));
        edges[pieces + 1] = right;
        anchors[pieces] = anchor;
        heights[pieces] = height;
        slopes[pieces] = slope;
        decays[pieces] = decay;
        cumulative[pieces] = mass + (pieces == 0 ? 0 : cumulative[pieces - 1]);
        pieces++;
    }

    double mass() {
        return cumulative[pieces - 1];
    }

    /** Returns a draw. */
    public double sample(RandomStream random) {
        int piece = firstReaching(cumulative, 0, random.uniform() * mass());
        double left = edges[piece];
        double right = edges[piece + 1];
        double u = random.uniform();
        if (decays[piece] == 0) {
            return left + u * (right - left);
        }
        double highEnd = slopes[piece] > 0 ? right : left;
        double rest = u * decays[piece];
        double logRest = rest < -1e-3 ? Kernels.log(1 + rest) : Math.log1p(rest);
        return Kernels.clamp(highEnd + logRest / slopes[piece], left, right);
    }

    /** Returns the log density, not divided by {@link #mass}. */
    public double logDensity(double x) {
        if (x < edges[0] || x > edges[pieces]) {
            return Double.NEGATIVE_INFINITY;
        }
        int piece = firstReaching(edges, 1, x);
        return heights[piece] + slopes[piece] * (x - anchors[piece]);
    }

    private int firstReaching(double[] sorted, int from, double value) {
        int found = Arrays.binarySearch(sorted, from, from + pieces - 1, value);
        return (found < 0 ? -found - 1 : found) - from;
    }
}
