package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.GoodnessOfFit;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class RandomStreamTest {
    private final RandomStream random = new RandomStream(1, 0);

    @Test
    void drawsHaveTheirDistributions() {
        GoodnessOfFit.assertExact(random::uniform, u -> u);
        GoodnessOfFit.assertExact(random::normal, new NormalDistribution()::cumulativeProbability);
        GoodnessOfFit.assertExact(random::exponential, new ExponentialDistribution(1)::cumulativeProbability);
    }

    @Test
    void aSavedStateReplaysTheStream() {
        mixedDraws(random);
        RandomStream other = new RandomStream(2, 3);
        other.restore(random.save());
        assertArrayEquals(mixedDraws(random), mixedDraws(other));
    }

    @Test
    void streamsAndSeedsShareNoDraw() {
        Stream<RandomStream> streams = Stream.of(random, new RandomStream(1, 1), new RandomStream(1 + (1L << 32), 0));
        assertEquals(
                3000,
                streams.flatMapToDouble(s -> DoubleStream.of(mixedDraws(s)))
                        .distinct()
                        .count());
    }

    @Test
    void theMetropolisRuleNeverTakesNaNAsARejection() {
        assertTrue(random.accepts(0));
        assertFalse(random.accepts(Double.NEGATIVE_INFINITY));
        assertThrows(ArithmeticException.class, () -> random.accepts(Double.NaN));
    }

    private static double[] mixedDraws(RandomStream stream) {
        return DoubleStream.generate(() ->
                        stream.uniform() + stream.normal() + stream.gamma(0.7).sample())
                .limit(1000)
                .toArray();
    }
}
