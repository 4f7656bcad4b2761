package gsbps.bridge;

import static gsbps.testing.Spec.NONE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Session;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BridgeTest {
    private static final double[] Y = {0, 3, 1};
    private static final double[] X = Spec.positions(3);

    @ParameterizedTest
    @CsvSource({"4, false", "4, true", "13, false", "10, true"})
    void theBasisIsCoxAndDeBoors(int k, boolean cyclic) {
        double[] x = Spec.positions(101);
        RealMatrix exact = Splines.basis(x, k, cyclic);
        double[] basis = new Bridge().basis(x, k, cyclic);
        for (int j = 0; j < k; j++) {
            assertArrayEquals(exact.getColumn(j), Arrays.copyOfRange(basis, j * x.length, (j + 1) * x.length), 1e-14);
        }
    }

    @Test
    void badDataAreRefusedByName() {
        assertRefused("Cauchy", new Spec("Cauchy", Y, NONE));
        assertRefused("Rows", new Spec("Rows", Y, NONE));
        assertRefused("response", new Spec("Poisson", new double[] {0.5}, NONE));
        assertRefused("response", new Spec("Gaussian", new double[] {Double.NaN}, NONE));
        assertRefused("weight", new Spec("Poisson", Y, new double[] {1, -1, 1}));
        assertRefused("weight", new Spec("Poisson", Y, new double[3]).column(X));
    }

    @Test
    void badTermsAreRefusedByName() {
        assertRefused("coefficients", poisson());
        assertRefused("covariate", poisson().column(new double[2]));
        assertRefused("position", poisson().smooth(new double[] {0, Double.NaN, 1}, 5, 2, false));
        assertRefused("k must", poisson().smooth(X, 3, 2, false));
        assertRefused("order", poisson().smooth(X, 5, 4, false));
        assertRefused("intercept", poisson().smooth(X, 5, 2, true));
        assertRefused("group", poisson().groups(new int[] {0, 1, 2}, 2));
        assertRefused("prior", poisson().column(X).prior(1, 1, 0, 1, 1, 1, 1));
    }

    @Test
    void badSettingsAreRefusedByName() {
        Spec spec = poisson().column(X);
        assertRefused("metropolis", () -> spec.sample("metropolis", 10, 10));
        assertRefused("warmup", () -> spec.sample("blocked", -1, 10));
        assertRefused("saved", () -> {
            try (Session session = new Session(spec, "blocked", 0, 1, Spec.ones(50))) {
                session.run(10, 1);
            }
        });
    }

    private static Spec poisson() {
        return new Spec("Poisson", Y, NONE);
    }

    private static void assertRefused(String word, Spec spec) {
        assertRefused(word, () -> spec.sample("blocked", 10, 10));
    }

    private static void assertRefused(String word, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(word), message);
    }
}
