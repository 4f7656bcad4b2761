package gsbps.term;

import gsbps.family.Parameter;
import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.math.SparseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The precision of independent groups of correlated coefficients, such as random intercepts and slopes. In each
 * group, coefficient a has the variance 1 / lambda_a, and the correlation matrix is uniform a priori.
 *
 * <p>That matrix is given by the partial correlation of each pair (a, b), with a below b, given the coefficients
 * before a. These are free to vary, and independent beta variables (Lewandowski, Kurowicka and Joe, 2009). Pairs
 * come in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.
 *
 * <p>There is a root for each entry of the lower triangle, row by row: one coefficient, or the sum of two.
 */
public final class Correlations implements Precision {
    /** Closer to 1, the roots' parts would cancel to rounding error. */
    static final double LARGEST_CORRELATION = 1 - 1e-6;

    /** A pair's weight cancels on the diagonal. This share stays, lest rounding wipe out a far smaller entry there. */
    private static final double ROUNDING = 1e-15;

    private final List<Root> roots = new ArrayList<>();
    private final List<Parameter> partials = new ArrayList<>();
    private final int groups;
    private final int width;

    /** Reads the number of {@code groups} and their {@code width}. */
    public Correlations(Inputs inputs, Prior unused) {
        groups = Require.atLeast("The number of groups", inputs.integer("groups"), 1);
        width = Require.atLeast("The number of correlated coefficients", inputs.integer("width"), 2);
        for (int b = 0; b < width; b++) {
            for (int a = 0; a <= b; a++) {
                roots.add(Root.repeated(groups, sumOf(a, b), width, 1));
                if (a < b) {
                    partials.add(partial((width - 2 - a) / 2.0));
                }
            }
        }
    }

    private static SparseMatrix sumOf(int a, int b) {
        return SparseMatrix.of(
                1, (row, entries) -> IntStream.of(a, b).distinct().forEach(column -> entries.add(column, 1)));
    }

    private static Parameter partial(double power) {
        return new Parameter(
                "correlation", -LARGEST_CORRELATION, LARGEST_CORRELATION, 0, z -> power * Kernels.log(1 - z * z));
    }

    @Override
    public List<Root> roots() {
        return roots;
    }

    @Override
    public int lambdas() {
        return width;
    }

    @Override
    public List<Parameter> parameters() {
        return partials;
    }

    /** The weights serve as the one triangle in which all is worked out. */
    @Override
    public void weigh(double[] values, double[] weights) {
        factoriseCovariance(values, weights);
        invert(weights);
        square(weights);
        for (int b = 0; b < width; b++) {
            for (int a = 0; a < b; a++) {
                double excess = weights[at(b, a)] - ROUNDING * Math.abs(weights[at(b, a)]);
                weights[at(a, a)] -= excess;
                weights[at(b, b)] -= excess;
            }
        }
    }

    private void factoriseCovariance(double[] values, double[] triangle) {
        int next = width;
        for (int b = 0; b < width; b++) {
            double unexplained = 1 / Math.sqrt(values[b]);
            for (int a = 0; a < b; a++) {
                double z = values[next++];
                triangle[at(b, a)] = z * unexplained;
                unexplained *= Math.sqrt(1 - z * z);
            }
            triangle[at(b, b)] = unexplained;
        }
    }

    private void invert(double[] triangle) {
        for (int b = 0; b < width; b++) {
            double inverse = 1 / triangle[at(b, b)];
            for (int a = 0; a < b; a++) {
                double sum = 0;
                for (int c = a; c < b; c++) {
                    sum += triangle[at(b, c)] * triangle[at(c, a)];
                }
                triangle[at(b, a)] = -sum * inverse;
            }
            triangle[at(b, b)] = inverse;
        }
    }

    /** Replaces L by the lower triangle of L' L. */
    private void square(double[] triangle) {
        for (int b = 0; b < width; b++) {
            for (int a = 0; a <= b; a++) {
                double sum = 0;
                for (int c = b; c < width; c++) {
                    sum += triangle[at(c, b)] * triangle[at(c, a)];
                }
                triangle[at(b, a)] = sum;
            }
        }
    }

    private static int at(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    @Override
    public double logDeterminant(double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += i < width ? Kernels.log(values[i]) : -Kernels.log(1 - values[i] * values[i]);
        }
        return groups * sum;
    }

    @Override
    public int rank(int lambda) {
        return groups;
    }

    @Override
    public boolean isConjugate(int lambda) {
        return false;
    }

    @Override
    public int fill() {
        return width * width;
    }
}
