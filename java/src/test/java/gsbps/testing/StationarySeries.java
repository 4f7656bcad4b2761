package gsbps.testing;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;

/** Independent series with the covariance phi^|t - s| / lambda, from each one's increasing times. */
public record StationarySeries(double[]... times) implements DensePrior {
    @Override
    public String type() {
        return "Autoregression";
    }

    @Override
    public Map<String, double[]> arrays() {
        return Map.of("gap", gaps());
    }

    private double[] gaps() {
        return Arrays.stream(times)
                .flatMapToDouble(own ->
                        IntStream.range(0, own.length).mapToDouble(i -> own[i] - own[Math.max(0, i - 1)]))
                .toArray();
    }

    @Override
    public int lambdas() {
        return 1;
    }

    @Override
    public int parameters() {
        return 1;
    }

    @Override
    public double[] drawParameters(RandomGenerator random) {
        boolean whole = Arrays.stream(gaps()).allMatch(gap -> gap % 1 == 0);
        return new double[] {whole ? 2 * random.nextDouble() - 1 : random.nextDouble()};
    }

    @Override
    public RealMatrix matrix(double[] lambdas, double[] phi) {
        RealMatrix covariance = Dense.identity(gaps().length);
        int first = 0;
        for (double[] own : times) {
            for (int s = 0; s < own.length; s++) {
                for (int t = 0; t < own.length; t++) {
                    covariance.setEntry(first + s, first + t, Math.pow(phi[0], Math.abs(own[t] - own[s])));
                }
            }
            first += own.length;
        }
        return MatrixUtils.inverse(covariance).scalarMultiply(lambdas[0]);
    }
}
