package gsbps.bridge;

import static gsbps.testing.Spec.NONE;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Session;
import gsbps.testing.Spec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class BridgeTest {
    private static final double[] Y = {0, 3, 1};
    private static final double[] X = Spec.positions(3);

    @Test
    void badDataAreRefusedByName() {
        assertRefused("Cauchy", new Spec("Cauchy", Y, NONE));
        assertRefused("RowBuffer", new Spec("RowBuffer", Y, NONE));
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
    void badInputsAreRefusedByName() {
        assertRefused("predictors.1.ofset", poisson().column(X).with("predictors.1.ofset", X));
        assertRefused("prior.nu", poisson().column(X).with("prior.nu", NONE));
        assertRefused("terms.1.k", poisson().smooth(X, 5, 2, false).with("predictors.1.terms.1.k", 5.5));
        assertRefused("terms.1.type", poisson().with("predictors.1.terms", 1));
        assertRefused("Spline", poisson().smooth(X, 5, 2, false).with("predictors.1.terms.1.type", "Spline"));
        assertRefused("Hazards", poisson().column(X).with("likelihood.type", "Hazards"));
        assertRefused("predictors", poisson().column(X).with("predictors", 2));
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
