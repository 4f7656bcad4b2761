package gsbps.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The judge itself, on draws whose faults are known. */
class RanksTest {
    private static final int REPLICATES = 1000;
    /** Stricter than the level at which any experiment tests a quantity. */
    private static final double ALARM = 1e-6;

    private final Random random = new Random(1);

    private Ranks ranksAmong(DoubleSupplier sampler, int replicates) {
        Ranks ranks = new Ranks();
        for (int i = 0; i < replicates; i++) {
            ranks.add(
                    random.nextGaussian(),
                    DoubleStream.generate(sampler).limit(Ranks.DRAWS).toArray());
        }
        return ranks;
    }

    @Test
    void exactDrawsRaiseNoMoreAlarmsThanStated() {
        long alarms = IntStream.range(0, 1000)
                .filter(trial -> ranksAmong(random::nextGaussian, 50).pValue() < 0.05)
                .count();
        assertTrue(alarms > 0 && alarms <= 50, alarms + " alarms in 1,000 trials");
    }

    @Test
    void exactDrawsCoverFourInFiveAndAreUncorrelated() {
        Ranks ranks = ranksAmong(random::nextGaussian, REPLICATES);
        assertEquals(0.8, ranks.coverage(), 4 * Math.sqrt(0.8 * 0.2 / REPLICATES));
        assertEquals(0, ranks.autocorrelation(), 4 / Math.sqrt(REPLICATES * Ranks.DRAWS));
    }

    @Test
    void drawsTooLowByAQuarterOfTheirSpreadFail() {
        Ranks ranks = ranksAmong(() -> random.nextGaussian() - 0.25, REPLICATES);
        assertTrue(ranks.shift() > 0 && ranks.pValue() < ALARM);
    }

    @Test
    void drawsTooNarrowByAQuarterFail() {
        Ranks ranks = ranksAmong(() -> 0.75 * random.nextGaussian(), REPLICATES);
        assertTrue(ranks.spread() > 0 && ranks.pValue() < ALARM);
    }

    @Test
    void ranksOfTheRightMeanAndSpreadButTheWrongShapeFail() {
        double[] draws = IntStream.range(0, Ranks.DRAWS).asDoubleStream().toArray();
        Ranks ranks = new Ranks();
        for (int i = 0; i < REPLICATES; i++) {
            ranks.add(i % 2 == 0 ? 1.5 : 6.5, draws);
        }
        assertEquals(0, Math.abs(ranks.shift()) + Math.abs(ranks.spread()), 1e-9);
        assertTrue(ranks.pValue() < ALARM);
    }

    @Test
    void aDriftingChainShowsAsAutocorrelation() {
        double[] position = {0};
        assertTrue(ranksAmong(() -> position[0]++, 1).autocorrelation() > 0.9);
    }

    @Test
    void aDrawThatIsNotANumberIsAnError() {
        assertThrows(ArithmeticException.class, () -> ranksAmong(() -> Double.NaN, 1));
    }
}
