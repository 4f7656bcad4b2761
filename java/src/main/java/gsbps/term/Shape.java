package gsbps.term;

import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.math.SparseMatrix;

/**
 * The map from a centred smooth's latent coefficients, which have its prior, to those of a curve that is monotone,
 * convex or concave. Both are given by k - 1 differences: first ones for a monotone curve, and otherwise second ones
 * followed by one first difference. Each is signed so that the shape needs it to be 0 or more. The curve has the
 * latent differences that are positive, and 0 for the rest, so a whole stretch can be flat or straight.
 *
 * <p>The prior is cut off where the negative differences outweigh the positive ones {@link #TOLERANCE} times. Without
 * that, the vague slope would put half of the prior on one curve, and no weak trend could be found.
 */
public final class Shape {
    /** A smaller value suits straight lines, and a larger one steps; see docs/shapes.md. */
    public static final double TOLERANCE = 2;

    /** The number of differences. */
    public final int size;

    /** How many of them, from the first on, have a sign. Only a slope that need not be monotone has none. */
    public final int signed;

    private final SparseMatrix differences;

    /** By difference, the centred coefficients that have 1 for it and 0 for the others. */
    private final double[][] edges;

    /** Takes the weights of the centring, and the signs of the slope and of the curvature, with 0 for any. */
    public Shape(double[] centring, int slope, int curvature) {
        int larger = Math.max(Math.abs(slope), Math.abs(curvature));
        Require.that(larger == 1, "The larger size of a shape's signs", "1", larger);
        size = Require.atLeast("The length of a shape's centring", centring.length, Basis.SPAN) - 1;
        signed = slope == 0 ? size - 1 : size;
        // A monotone curve that bends one way is flattest at an end. Any other is pinned in the middle.
        int pinned = slope == 0 ? size / 2 : (slope * curvature > 0 ? 0 : size - 1);
        int rise = slope == 0 ? 1 : slope;
        edges = new double[size][size + 1];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i <= size; i++) {
                int hinge = Math.max(0, j >= pinned ? i - j - 1 : j + 1 - i);
                edges[j][i] = curvature == 0 ? (i > j ? rise : 0) : (j < size - 1 ? curvature * hinge : rise * i);
            }
            centre(edges[j], centring);
        }
        differences = SparseMatrix.of(size, (j, entries) -> {
            if (curvature != 0 && j < size - 1) {
                entries.add(j, curvature);
                entries.add(j + 1, -2.0 * curvature);
                entries.add(j + 2, curvature);
            } else {
                entries.add(curvature == 0 ? j : pinned, -rise);
                entries.add((curvature == 0 ? j : pinned) + 1, rise);
            }
        });
    }

    private static void centre(double[] edge, double[] centring) {
        double level = Kernels.dot(centring, 0, edge, 0, edge.length) / Kernels.sum(centring, 0, edge.length);
        for (int i = 0; i < edge.length; i++) {
            edge[i] -= level;
        }
    }

    /** Writes the differences of the coefficients that begin at {@code first}. */
    public void read(double[] theta, int first, double[] values) {
        for (int j = 0; j < size; j++) {
            values[j] = differences.dot(j, theta, first);
        }
    }

    /** The inverse of {@link #read}. */
    public void write(double[] values, double[] theta, int first) {
        for (int i = 0; i <= size; i++) {
            theta[first + i] = 0;
        }
        for (int j = 0; j < size; j++) {
            double value = values[j];
            double[] edge = edges[j];
            for (int i = 0; value != 0 && i < edge.length; i++) {
                theta[first + i] += value * edge[i];
            }
        }
    }

    /** Returns the coefficients that have 1 for a difference and 0 for the others. They must not be changed. */
    public double[] edge(int difference) {
        return edges[difference];
    }

    /** Returns whether the curve keeps a latent difference. */
    public boolean keeps(int difference, double value) {
        return value > 0 || difference >= signed;
    }

    /** Writes the curve's differences, given the latent ones; the arrays may be the same. */
    public void rectify(double[] latent, double[] kept) {
        for (int j = 0; j < size; j++) {
            kept[j] = keeps(j, latent[j]) ? latent[j] : 0;
        }
    }

    /** Returns whether the prior allows some latent differences. */
    public boolean allows(double[] latent) {
        double balance = 0;
        for (int j = 0; j < signed; j++) {
            balance += latent[j] > 0 ? TOLERANCE * latent[j] : latent[j];
        }
        return balance > 0;
    }
}
