package gsbps.gibbs;

import static org.junit.jupiter.api.Assertions.assertThrows;

import gsbps.math.RandomStream;
import gsbps.testing.CountConditional;
import gsbps.testing.GoodnessOfFit;
import gsbps.testing.Target;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AdaptiveRejectionSamplerTest {
    private final RandomStream random = new RandomStream(1, 0);
    private final AdaptiveRejectionSampler published = new AdaptiveRejectionSampler(2, 5, 1);

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"HEAVY_TAILED", "BIMODAL"})
    void drawsAreExactFromAnyStart(Target target) {
        ConcaveLogDensity density = (ConcaveLogDensity) target.density;
        GoodnessOfFit.assertExact(() -> published.sample(density, 10 * random.normal(), random), target.exact::cdf);
    }

    /** A poor first hull leaves the work to rejections and updates. */
    @ParameterizedTest
    @CsvSource({"0.01, 2", "9, 2", "100, 20"})
    void drawsAreExactWithAnyConstants(double spread, int points) {
        AdaptiveRejectionSampler sampler = new AdaptiveRejectionSampler(spread, points, 0.01);
        CountConditional density = CountConditional.normal(3, 2);
        GoodnessOfFit.assertExact(
                () -> sampler.sample(density, 0, random), new NormalDistribution(3, 2)::cumulativeProbability);
    }

    @Test
    void aDensityThatIsNotANumberIsAnError() {
        assertThrows(
                ArithmeticException.class, () -> published.sample(CountConditional.normal(Double.NaN, 1), 0, random));
    }
}
