package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Densities;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the tails of every distribution that can be censored must do. LogTailsTest goes further out. */
@ParameterizedClass
@MethodSource("names")
class ContinuousContractTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final String name;
    private final Continuous distribution;
    private final Random random = new Random(1);

    ContinuousContractTest(String name) {
        this.name = name;
        distribution = (Continuous) Distribution.named(name);
    }

    static List<String> names() {
        return Densities.namesOf(Continuous.class);
    }

    private double[] parameters(double reach) {
        return distribution.parameters(1, 1).stream()
                .mapToDouble(parameter -> parameter.toNatural(random.nextDouble(-reach, reach)))
                .toArray();
    }

    @Test
    void bothTailsMatchTheLibrarys() {
        for (int i = 0; i < 50; i++) {
            double[] parameters = parameters(2);
            double eta = random.nextDouble(-2, 2);
            double weight = random.nextDouble(0.5, 3);
            for (double y : new double[] {-INFINITY, -1, 0, 0.02, 0.5, 0.97, 1, 4, INFINITY}) {
                double logBelow = Densities.logBetween(name, -INFINITY, y, weight, eta, parameters);
                double below = y == -INFINITY ? 0 : Math.exp(logBelow / distribution.multiplier(weight));
                assertEquals(below, Math.exp(distribution.logTail(y, weight, eta, parameters, false)), 1e-10);
                assertEquals(1 - below, Math.exp(distribution.logTail(y, weight, eta, parameters, true)), 1e-10);
            }
        }
    }

    @Test
    void theTailsSumToOneAtAnyParameters() {
        for (int i = 0; i < 3000; i++) {
            double[] parameters = parameters(Parameter.FREE_LIMIT);
            double y = random.nextDouble();
            double distance = random.nextGaussian() * Math.exp(random.nextDouble(-20, 8));
            double eta = distribution.link().of(y) + distance;
            String where = "y = " + y + ", eta = " + eta + ", " + Arrays.toString(parameters);
            double below = distribution.logTail(y, 1, eta, parameters, false);
            double above = distribution.logTail(y, 1, eta, parameters, true);
            assertEquals(1, Math.exp(below) + Math.exp(above), 1e-6, where);
            assertTrue(Math.abs(distance) > 10 || Double.isFinite(below + above), where);
        }
    }
}
