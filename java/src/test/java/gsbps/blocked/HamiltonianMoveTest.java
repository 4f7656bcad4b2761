package gsbps.blocked;

import gsbps.testing.Estimate;
import gsbps.testing.Spec;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;

/**
 * One count of 0 under a wide prior: half a normal against a wall. Trajectories are often rejected and
 * retried there, so a fault in either Metropolis correction shows, as it does not on tamer posteriors.
 */
class HamiltonianMoveTest {
    private static final double TAU = 0.01;

    @Test
    void aPosteriorWithAWallIsExact() {
        double[] prior = {1, 1, 1, 1, 1, 1, TAU};
        Spec spec = new Spec("Poisson", new double[] {0}, Spec.ones(1)).column(Spec.ones(1));
        double[] draws = spec.prior(prior).sample("blocked", 250, 1_000_000)[0];
        assertMean(draws, x -> x / 10, "the mean");
        assertMean(draws, x -> x * x / 100, "the second moment");
        assertMean(draws, x -> 1 / (1 + Math.exp(-2 * x)), "the mass at the wall");
    }

    private static void assertMean(double[] draws, DoubleUnaryOperator function, String what) {
        Estimate exact = new Estimate(integral(function) / integral(x -> 1), 0);
        Estimate.of(draws, function).assertAgrees(exact, 0.005, what);
    }

    private static double integral(DoubleUnaryOperator function) {
        return new SimpsonIntegrator(1e-9, 1e-12, 10, 24)
                .integrate(1 << 24, x -> function.applyAsDouble(x) * Math.exp(-TAU * x * x / 2 - Math.exp(x)), -80, 5);
    }
}
