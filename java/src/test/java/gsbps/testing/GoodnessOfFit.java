package gsbps.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * Tests independent draws against a distribution function. The count below each of some quantiles, from both far
 * tails to the middle, is binomial; by Bonferroni's inequality a correct sampler fails a call with probability under
 * one in a million.
 */
public final class GoodnessOfFit {
    private static final double FALSE_ALARM_RATE = 1e-6;
    private static final int DRAWS = 40_000;
    private static final double[] LEVELS = {
        0.001, 0.005, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.995, 0.999
    };

    private GoodnessOfFit() {}

    public static void assertExact(DoubleSupplier sampler, DoubleUnaryOperator cdf) {
        assertWithin(0, sampler, cdf);
    }

    /** For an approximate sampler, whose distribution function may be off by some distance. */
    public static void assertWithin(double distance, DoubleSupplier sampler, DoubleUnaryOperator cdf) {
        int[] below = new int[LEVELS.length];
        for (int draw = 0; draw < DRAWS; draw++) {
            double x = sampler.getAsDouble();
            assertTrue(Double.isFinite(x), "A draw is not finite.");
            double probability = cdf.applyAsDouble(x);
            for (int i = 0; i < LEVELS.length; i++) {
                below[i] += probability <= LEVELS[i] ? 1 : 0;
            }
        }
        for (int i = 0; i < LEVELS.length; i++) {
            double soFew = atMost(below[i], LEVELS[i] - distance);
            double soMany = atMost(DRAWS - below[i], 1 - LEVELS[i] - distance);
            assertTrue(
                    Math.min(soFew, soMany) > FALSE_ALARM_RATE / (2 * LEVELS.length),
                    "A share of " + (double) below[i] / DRAWS + " lies below the quantile at " + LEVELS[i]);
        }
    }

    private static double atMost(int count, double chance) {
        return chance <= 0 ? 1 : new BinomialDistribution(null, DRAWS, chance).cumulativeProbability(count);
    }
}
