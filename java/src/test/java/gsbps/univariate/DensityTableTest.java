package gsbps.univariate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.math.RandomStream;
import gsbps.testing.CountConditional;
import gsbps.testing.GoodnessOfFit;
import gsbps.testing.Tabulated;
import gsbps.testing.Target;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables are made for logarithms of scales, so the interval is that of log(lambda). */
class DensityTableTest {
    private static final double LOWER = -69;
    private static final double UPPER = 18.4;

    private final RandomStream random = new RandomStream(1, 0);

    static Stream<Named<LogDensity>> densities() {
        return Stream.of(
                Named.of("skewed", Target.SKEWED.density),
                Named.of("very narrow", CountConditional.normal(0.001, 0.002)),
                Named.of("very wide", CountConditional.normal(0, 100)),
                Named.of("a wall", new CountConditional(0, 10, 0, 20)),
                Named.of("bimodal", Target.BIMODAL.density));
    }

    @ParameterizedTest
    @MethodSource("densities")
    void drawsFollowTheTablesOwnDensityWhichCoversTheInterval(LogDensity density) {
        DensityTable table = DensityTable.of(density, 0, LOWER, UPPER);
        assertDrawsFollowDensity(table);
        assertTrue(Double.isFinite(table.logDensity(LOWER) + table.logDensity(UPPER)));
        assertEquals(Double.NEGATIVE_INFINITY, table.logDensity(UPPER + 1));
    }

    @ParameterizedTest
    @MethodSource("densities")
    void theTableIsCloseToTheDensity(LogDensity density) {
        DensityTable table = DensityTable.of(density, 0, LOWER, UPPER);
        GoodnessOfFit.assertWithin(0.05, () -> table.sample(random), new Tabulated(density, LOWER, UPPER)::cdf);
    }

    @Test
    void anAverageIsAnEqualMixture() {
        DensityTable mixture = DensityTable.average(List.of(
                DensityTable.of(CountConditional.normal(-8, 0.5), -8, LOWER, UPPER),
                DensityTable.of(CountConditional.normal(6, 2), 6, LOWER, UPPER)));
        assertEquals(0.5, assertDrawsFollowDensity(mixture).cdf(-3), 0.02);
    }

    private Tabulated assertDrawsFollowDensity(DensityTable table) {
        Tabulated own = new Tabulated(table::logDensity, LOWER, UPPER);
        assertEquals(0, own.logMass, 1e-3);
        GoodnessOfFit.assertExact(() -> table.sample(random), own::cdf);
        return own;
    }
}
