package gsbps.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceTest {
    private static final int LENGTH = 4001;
    private static final int CHAINS = 4;

    private final Random random = new Random(1);

    /** The estimator is biased by a few percent: its ranks are binned, and it cuts its sum short. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.3, 0, 0.5, 0.9})
    void bulkSizeIsThatOfAnAutoregression(double correlation) {
        SummaryStatistics ratios = new SummaryStatistics();
        for (int replicate = 0; replicate < 20; replicate++) {
            Convergence figures = Convergence.of(chains(correlation), LENGTH, 0);
            ratios.addValue(figures.bulk() / (CHAINS * LENGTH * (1 - correlation) / (1 + correlation)));
            assertEquals(1, figures.rhat(), 0.03);
        }
        assertEquals(1, ratios.getMean(), 0.03 + 4 * ratios.getStandardDeviation() / Math.sqrt(20));
    }

    /** Holding each draw with chance 0.8 gives every function of the draws the correlations 0.8^lag. */
    @Test
    void tailSizeIsThatOfAStickyChain() {
        SummaryStatistics ratios = new SummaryStatistics();
        for (int replicate = 0; replicate < 20; replicate++) {
            List<double[]> chains = chains(0);
            chains.forEach(x -> Arrays.setAll(x, i -> i > 0 && random.nextDouble() < 0.8 ? x[i - 1] : x[i]));
            ratios.addValue(Convergence.of(chains, LENGTH, 0).tail() / (CHAINS * LENGTH / 9.0));
        }
        // The smaller of two estimates, each with an error near 12%, lies a little low.
        assertEquals(0.93, ratios.getMean(), 0.1);
    }

    @Test
    void rhatSeesAShiftAStretchAndADrift() {
        for (DoubleUnaryOperator fault : List.<DoubleUnaryOperator>of(x -> x + 1, x -> 3 * x)) {
            List<double[]> chains = chains(0);
            Arrays.setAll(chains.get(0), i -> fault.applyAsDouble(chains.get(0)[i]));
            assertTrue(Convergence.of(chains, LENGTH, 0).rhat() > 1.05);
        }
        double[] drifting = autoregression(0);
        Arrays.setAll(drifting, i -> drifting[i] + 2.0 * i / LENGTH);
        assertTrue(Convergence.of(List.of(drifting), LENGTH, 0).rhat() > 1.05);
    }

    @Test
    void onlyRanksMatter() {
        List<double[]> chains = chains(0.5);
        List<double[]> skewed = chains.stream()
                .map(x -> Arrays.stream(x).map(z -> Math.exp(20 * z)).toArray())
                .toList();
        assertEquals(Convergence.of(chains, LENGTH, 0), Convergence.of(skewed, LENGTH, 0));
    }

    @Test
    void constantOrTooFewDrawsGiveNaN() {
        Convergence unknown = new Convergence(Double.NaN, Double.NaN, Double.NaN);
        assertEquals(unknown, Convergence.of(List.of(new double[100]), 100, 0));
        assertEquals(unknown, Convergence.of(List.of(new double[] {1, 3, 2}), 3, 0));
    }

    private List<double[]> chains(double correlation) {
        return Stream.generate(() -> autoregression(correlation)).limit(CHAINS).toList();
    }

    private double[] autoregression(double correlation) {
        double[] x = new double[LENGTH];
        x[0] = random.nextGaussian();
        for (int i = 1; i < LENGTH; i++) {
            x[i] = correlation * x[i - 1] + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        }
        return x;
    }
}
