package gsbps.univariate;

import gsbps.math.RandomStream;
import gsbps.testing.GoodnessOfFit;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TruncatedGammaSamplerTest {
    private static final double LIMIT = 1e8;

    /** The rates put the limit far above the mean, near it on both sides of the change of method, and far below. */
    @ParameterizedTest
    @CsvSource({
        "0.6, 1e3",
        "0.6, 3e-9",
        "0.6, 1e-9",
        "11, 1",
        "11, 9.4e-8",
        "11, 9.3e-8",
        "11, 1e-14",
        "1000, 1e-5",
        "1000, 9e-6"
    })
    void drawsAreExact(double shape, double rate) {
        TruncatedGammaSampler sampler = new TruncatedGammaSampler(shape, LIMIT, new RandomStream(1, 0));
        GammaDistribution whole = new GammaDistribution(shape, 1 / rate);
        double kept = whole.cumulativeProbability(LIMIT);
        GoodnessOfFit.assertExact(() -> sampler.sample(rate), x -> whole.cumulativeProbability(x) / kept);
    }
}
