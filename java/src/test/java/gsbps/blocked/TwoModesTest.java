package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.math.RandomStream;
import gsbps.run.Plan;
import gsbps.testing.Estimate;
import gsbps.testing.Series;
import gsbps.testing.SeriesMarginal;
import gsbps.testing.Session;
import gsbps.testing.Spec;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seasonal series whose valley only a jump can cross, against {@link SeriesMarginal}. */
class TwoModesTest {
    private static final Series SERIES = Series.SEASONAL;
    private static final SeriesMarginal EXACT = new SeriesMarginal(SERIES);
    private static final double VALLEY = EXACT.valleys()[0];

    /** The place of lambda in a draw, and of its logarithm in a position. */
    private static final int LAMBDA = 1 + SERIES.k();

    private static final int WARMUP = 250;

    @BeforeAll
    static void theSeriesHasTwoModesThatMatter() {
        assertEquals(2, EXACT.peaks().length);
        assertTrue(EXACT.heightAt(VALLEY) < -15);
        assertEquals(0.5, EXACT.mean(TwoModesTest::wavy), 0.2);
    }

    private static double wavy(double logLambda) {
        return logLambda < VALLEY ? 1 : 0;
    }

    @ParameterizedTest
    @ValueSource(strings = {"blocked", "gibbs"})
    void chainsStartInDifferentModes(String sampler) {
        Plan plan = SERIES.plan(sampler, WARMUP);
        double[] first = plan.start(0, Spec.NONE, new RandomStream(1, 0)).position();
        double[] second = plan.start(1, Spec.NONE, new RandomStream(1, 1)).position();
        assertNotEquals(wavy(first[LAMBDA]), wavy(second[LAMBDA]));
    }

    @Test
    void fromEitherModeAChainGivesBothTheirShares() {
        try (Session session = new Session(SERIES.spec(), "blocked", WARMUP, 1, Spec.NONE, Spec.NONE)) {
            for (double[][] draws : session.run(WARMUP + 20_000, 1)) {
                assertMean(draws[LAMBDA], TwoModesTest::wavy, 0.01, "the share of the wavy mode");
                assertMean(draws[LAMBDA], value -> wavy(value) * (value - VALLEY), 0.02, "the wavy mode's place");
                assertMean(draws[LAMBDA], value -> Math.max(0, value - VALLEY), 0.1, "the smooth mode's place");
            }
        }
    }

    private static void assertMean(double[] lambdas, DoubleUnaryOperator ofLog, double largestError, String what) {
        Estimate.of(lambdas, ofLog.compose(Math::log))
                .assertAgrees(new Estimate(EXACT.mean(ofLog), 0), largestError, what);
    }
}
