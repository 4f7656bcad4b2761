package gsbps.testing;

import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;

/** Groups of coefficients with a uniform correlation matrix, whose parameters are partial correlations. */
public record CorrelatedSlopes(int groups, int width) implements DensePrior {
    @Override
    public String type() {
        return "Correlations";
    }

    @Override
    public Map<String, double[]> arrays() {
        return Map.of("groups", new double[] {groups}, "width", new double[] {width});
    }

    @Override
    public int lambdas() {
        return width;
    }

    @Override
    public int parameters() {
        return pair(0, width);
    }

    private static int pair(int a, int b) {
        return b * (b - 1) / 2 + a;
    }

    /** By rejection from the cube, so without the beta distributions that the code under test relies on. */
    @Override
    public double[] drawParameters(RandomGenerator random) {
        RealMatrix correlation = Dense.identity(width);
        do {
            for (int b = 0; b < width; b++) {
                for (int a = 0; a < b; a++) {
                    correlation.setEntry(a, b, 2 * random.nextDouble() - 1);
                    correlation.setEntry(b, a, correlation.getEntry(a, b));
                }
            }
        } while (StatUtils.min(new EigenDecomposition(correlation).getRealEigenvalues()) <= 0);
        double[] partials = new double[parameters()];
        for (int b = 0; b < width; b++) {
            for (int a = 0; a < b; a++) {
                int[] kept = IntStream.concat(IntStream.rangeClosed(0, a), IntStream.of(b))
                        .toArray();
                RealMatrix inverse = MatrixUtils.inverse(correlation.getSubMatrix(kept, kept));
                partials[pair(a, b)] = -inverse.getEntry(a, a + 1)
                        / Math.sqrt(inverse.getEntry(a, a) * inverse.getEntry(a + 1, a + 1));
            }
        }
        return partials;
    }

    @Override
    public RealMatrix matrix(double[] lambdas, double[] partials) {
        RealMatrix covariance = MatrixUtils.createRealMatrix(width, width);
        for (int b = 0; b < width; b++) {
            covariance.setEntry(b, b, 1 / lambdas[b]);
            for (int a = 0; a < b; a++) {
                covariance.setEntry(a, b, correlation(a, b, partials) / Math.sqrt(lambdas[a] * lambdas[b]));
                covariance.setEntry(b, a, covariance.getEntry(a, b));
            }
        }
        return Dense.kronecker(Dense.identity(groups), MatrixUtils.inverse(covariance));
    }

    /** Yule's recursion, backwards. */
    private static double correlation(int a, int b, double[] partials) {
        double value = partials[pair(a, b)];
        for (int given = a - 1; given >= 0; given--) {
            double one = partials[pair(given, a)];
            double other = partials[pair(given, b)];
            value = value * Math.sqrt((1 - one * one) * (1 - other * other)) + one * other;
        }
        return value;
    }
}
