package gsbps.testing;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class GoodnessOfFitTest {
    @Test
    void catchesASmallShiftASmallStretchAndAMissingTail() {
        Random random = new Random(1);
        DoubleUnaryOperator cdf = new NormalDistribution()::cumulativeProbability;
        GoodnessOfFit.assertExact(random::nextGaussian, cdf);
        for (DoubleSupplier faulty : List.<DoubleSupplier>of(
                () -> random.nextGaussian() + 0.05,
                () -> random.nextGaussian() * 1.05,
                () -> Math.min(random.nextGaussian(), 3))) {
            assertThrows(AssertionError.class, () -> GoodnessOfFit.assertExact(faulty, cdf));
        }
    }
}
