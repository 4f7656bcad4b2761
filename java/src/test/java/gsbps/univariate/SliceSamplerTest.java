package gsbps.univariate;

import static org.junit.jupiter.api.Assertions.assertThrows;

import gsbps.math.RandomStream;
import gsbps.testing.GoodnessOfFit;
import gsbps.testing.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SliceSamplerTest {
    private final RandomStream random = new RandomStream(1, 0);

    @ParameterizedTest
    @EnumSource
    void aStepKeepsExactDrawsExactWhateverItsWidth(Target target) {
        for (double share : new double[] {0.1, 1000}) {
            GoodnessOfFit.assertExact(
                    () -> SliceSampler.step(
                            target.density, target.exact.quantile(random.uniform()), share * target.exact.sd, random),
                    target.exact::cdf);
        }
    }

    @Test
    void aFewStepsForgetTheStart() {
        GoodnessOfFit.assertExact(
                () -> {
                    double x = -5;
                    for (int step = 0; step < 15; step++) {
                        x = SliceSampler.step(Target.SKEWED.density, x, 3, random);
                    }
                    return x;
                },
                Target.SKEWED.exact::cdf);
    }

    @Test
    void aDensityThatIsNotANumberIsAnError() {
        assertThrows(ArithmeticException.class, () -> SliceSampler.step(x -> x == 0 ? 0 : Double.NaN, 0, 1, random));
    }
}
