package gsbps.calibration;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/** The ranks of one quantity's true values among their posterior draws: uniform if the sampler is right. */
final class Ranks {
    /** Kept draws of a replicate. For a given cost, more replicates add more power than more draws. */
    static final int DRAWS = 9;

    private static final int TESTS = 3;

    private final int[] counts = new int[DRAWS + 1];
    private int replicates;
    private double squaredSteps;

    void add(double truth, double[] draws) {
        if (Double.isNaN(truth) || Arrays.stream(draws).anyMatch(Double::isNaN)) {
            throw new ArithmeticException("Cannot rank " + truth + " among " + Arrays.toString(draws));
        }
        counts[rank(truth, draws)]++;
        replicates++;
        for (int i = 1; i < DRAWS; i++) {
            squaredSteps += Math.pow(rank(draws[i], draws) - rank(draws[i - 1], draws), 2);
        }
    }

    private static int rank(double value, double[] draws) {
        int below = 0;
        for (double draw : draws) {
            below += draw < value ? 1 : 0;
        }
        return below;
    }

    /** Returns the z score of the mean rank: positive if the draws are too low. */
    double shift() {
        return standardised(rank -> rank);
    }

    /** Returns the z score of the mean distance from the middle rank: positive if the draws are too narrow. */
    double spread() {
        return standardised(rank -> Math.abs(rank - DRAWS / 2.0));
    }

    private double standardised(IntToDoubleFunction score) {
        double[] scores = IntStream.rangeClosed(0, DRAWS).mapToDouble(score).toArray();
        double total = IntStream.rangeClosed(0, DRAWS)
                .mapToDouble(rank -> counts[rank] * scores[rank])
                .sum();
        return (total - replicates * StatUtils.mean(scores))
                / Math.sqrt(replicates * StatUtils.populationVariance(scores));
    }

    /** Returns a p value for uniformity: Bonferroni's bound over the shift, the spread and the shape. */
    double pValue() {
        double largest = Math.max(Math.abs(shift()), Math.abs(spread()));
        return Math.min(1, TESTS * Math.min(Erf.erfc(largest / Math.sqrt(2)), shapePValue()));
    }

    /** Tests each cumulative count against its binomial distribution, in both directions. */
    private double shapePValue() {
        double least = 1;
        int cumulative = 0;
        for (int rank = 0; rank < DRAWS; rank++) {
            cumulative += counts[rank];
            double share = (rank + 1.0) / counts.length;
            least = Math.min(least, Math.min(atMost(cumulative, share), atMost(replicates - cumulative, 1 - share)));
        }
        return 2 * DRAWS * least;
    }

    private double atMost(int count, double share) {
        return new BinomialDistribution(null, replicates, share).cumulativeProbability(count);
    }

    /** Returns the share of replicates whose truth lies within the range of the draws. */
    double coverage() {
        return 1 - (double) (counts[0] + counts[DRAWS]) / replicates;
    }

    /** Returns the lag-1 autocorrelation of the draws' own ranks, by von Neumann's ratio; the truth plays no part. */
    double autocorrelation() {
        double independent = DRAWS * (DRAWS + 1) / 6.0;
        return 1 - squaredSteps / (replicates * (DRAWS - 1) * independent);
    }
}
