package gsbps.term;

import gsbps.family.Parameter;
import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The precision of stationary series with the variance 1 / lambda, in which values some steps apart have the
 * correlation phi^steps. Phi is uniform a priori; it may be negative only if all gaps are whole steps.
 *
 * <p>With r for that correlation, a value u and the one before it, v, add (u - r v)^2 / (1 - r^2) to the quadratic
 * form. That is r (u - v)^2 / (1 - r^2) + (u^2 - r v^2) / (1 + r), so two fixed roots serve for any gaps.
 *
 * <p>Data that cannot bound the variance need a prior that does. A {@code restraint} c multiplies lambda's by
 * exp(-c / (2 lambda)), a normal density of the standard deviation.
 */
public final class Autoregression implements Precision {
    private final double[] gaps;

    /** The coefficients that follow another of their series. */
    private final int[] followers;

    private final List<Root> roots;
    private final Parameter phi;
    private final double restraint;

    /** Reads any {@code restraint}, and each coefficient's {@code gap} in steps, which is 0 where a series begins. */
    public Autoregression(Inputs inputs, Prior unused) {
        gaps = Require.finite("A gap in time", inputs.array("gap"));
        for (int i = 0; i < gaps.length; i++) {
            Require.that(i == 0 ? gaps[i] == 0 : gaps[i] >= 0, "A gap in time", "0 at first, and never less", gaps[i]);
        }
        restraint =
                inputs.array("restraint").length == 0 ? 0 : Require.positive("A restraint", inputs.number("restraint"));
        followers = IntStream.range(0, gaps.length).filter(i -> gaps[i] > 0).toArray();
        Root differences = new Root(followers.length, gaps.length, (row, entries) -> {
            entries.add(followers[row] - 1, -1);
            entries.add(followers[row], 1);
        });
        roots = List.of(differences, Root.identity(gaps.length));
        boolean whole = Arrays.stream(gaps).allMatch(gap -> gap == Math.rint(gap));
        double highest = Correlations.LARGEST_CORRELATION;
        phi = new Parameter("phi", whole ? -highest : 0, highest, 0.3, value -> 0);
    }

    @Override
    public List<Root> roots() {
        return roots;
    }

    @Override
    public int lambdas() {
        return 1;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(phi);
    }

    @Override
    public void weigh(double[] values, double[] weights) {
        Arrays.fill(weights, values[0]);
    }

    @Override
    public boolean weighsRows() {
        return true;
    }

    @Override
    public void weighRows(double[] values, double[][] rowWeights) {
        double[] squares = rowWeights[1];
        Arrays.fill(squares, 1);
        double gap = 0;
        double ofDifference = 0;
        double ofSquare = 0;
        for (int row = 0; row < followers.length; row++) {
            int i = followers[row];
            if (gaps[i] != gap) {
                gap = gaps[i];
                double r = Math.pow(values[1], gap);
                ofDifference = r / (1 - r * r);
                ofSquare = r / (1 + r);
            }
            rowWeights[0][row] = ofDifference;
            squares[i - 1] -= ofSquare;
            squares[i] -= ofSquare;
        }
    }

    @Override
    public double logDeterminant(double[] values) {
        double sum = gaps.length * Kernels.log(values[0]) - restraint / values[0];
        double gap = 0;
        double logUnexplained = 0;
        for (int i : followers) {
            if (gaps[i] != gap) {
                gap = gaps[i];
                logUnexplained = Kernels.log(1 - Math.pow(values[1] * values[1], gap));
            }
            sum -= logUnexplained;
        }
        return sum;
    }

    @Override
    public boolean isConjugate(int lambda) {
        return restraint == 0;
    }

    @Override
    public int rank(int lambda) {
        return gaps.length;
    }
}
