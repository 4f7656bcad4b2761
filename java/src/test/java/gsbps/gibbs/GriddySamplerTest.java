package gsbps.gibbs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.math.RandomStream;
import gsbps.testing.GoodnessOfFit;
import gsbps.testing.Target;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GriddySamplerTest {
    /** 100 even points on up to 30 standard deviations leave steps of 0.12 in the distribution function. */
    private static final double PAPER_DISTANCE = 0.06;

    private static final double DENSE_DISTANCE = 0.005;

    private final RandomStream random = new RandomStream(1, 0);

    @ParameterizedTest
    @EnumSource
    void thePapersGridIsRightToWithinItsSteps(Target target) {
        GriddySampler grid = GridError.sampler(false);
        grid.tabulate(target.density, 0);
        GoodnessOfFit.assertWithin(PAPER_DISTANCE, () -> grid.quantile(random.uniform()), target.exact::cdf);
        GridError error = GridError.of(target, false);
        assertTrue(Math.abs(error.mean()) < 0.05 && error.lost() < 0.01, error::toString);
    }

    @ParameterizedTest
    @EnumSource
    void theDenseGridIsNearlyExactFromAnyStart(Target target) {
        GriddySampler grid = GridError.sampler(true);
        for (double level : new double[] {0.001, 0.3, 0.999}) {
            grid.tabulate(target.density, target.exact.quantile(level));
            GoodnessOfFit.assertWithin(DENSE_DISTANCE, () -> grid.quantile(random.uniform()), target.exact::cdf);
        }
        GridError error = GridError.of(target, true);
        assertTrue(Math.abs(error.mean()) < 0.01 && Math.abs(error.sd()) < 0.02, error::toString);
    }

    @Test
    void onlyTheDenseGridGivesContinuousDraws() {
        assertTrue(distinctDraws(false) <= 100);
        assertEquals(1000, distinctDraws(true));
    }

    private long distinctDraws(boolean dense) {
        GriddySampler grid = GridError.sampler(dense);
        return DoubleStream.generate(() -> grid.step(Target.NORMAL.density, 0, 1, random))
                .limit(1000)
                .distinct()
                .count();
    }

    @Test
    void anImproperOrBrokenDensityIsAnError() {
        GriddySampler grid = GridError.sampler(false);
        assertThrows(ArithmeticException.class, () -> grid.tabulate(x -> -Math.min(x * x, 1), 0));
        assertThrows(ArithmeticException.class, () -> grid.tabulate(x -> Double.NaN, 0));
    }
}
