package gsbps.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/** A posterior mean with its Monte Carlo standard error, from the means of batches of one chain. */
public record Estimate(double value, double error) {
    private static final int BATCHES = 50;

    /** Student's t with 49 degrees of freedom goes beyond this 8 times in a million. */
    private static final double MOST_ERRORS = 5;

    public static Estimate of(double[] draws, DoubleUnaryOperator quantity) {
        double[] values = Arrays.stream(draws).map(quantity).toArray();
        int length = values.length / BATCHES;
        double[] means = new double[BATCHES];
        Arrays.setAll(means, batch -> StatUtils.mean(values, batch * length, length));
        return new Estimate(StatUtils.mean(means), Math.sqrt(StatUtils.variance(means) / BATCHES));
    }

    /** The bound on the standard error keeps a chain that hardly mixes from passing. */
    public void assertAgrees(Estimate other, double largestError, String what) {
        double joint = Math.hypot(error, other.error);
        assertTrue(joint < largestError, what + " is too uncertain: " + this + " and " + other);
        assertTrue(Math.abs(value - other.value) < MOST_ERRORS * joint, what + ": " + this + " against " + other);
    }
}
