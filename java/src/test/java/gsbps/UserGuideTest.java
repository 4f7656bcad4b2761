package gsbps;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Fits models without R, through the public API alone. */
class UserGuideTest {
    private final double[] day = IntStream.rangeClosed(1, 60).asDoubleStream().toArray();
    private final double[] cases =
            Arrays.stream(day).map(t -> Math.rint(Math.exp(logMean(t)))).toArray();

    private static double logMean(double day) {
        return 5 - Math.pow(day - 25, 2) / 300;
    }

    @Test
    void theExampleInTheJavadoc() throws InterruptedException {
        Draws draws = PSpline.poisson(day, cases).withBasis(30, 2).sample(4, 1250, 250, 42);
        double[] logMeanOnDay10 = draws.linkAt(10);

        assertEquals(4000, logMeanOnDay10.length);
        assertCovers(logMean(10), logMeanOnDay10);
        assertTrue(draws.effectiveSize("lambda") > 400);
    }

    @Test
    void proportionsMayHaveRowsWithoutTrials() throws InterruptedException {
        double[] trials = Arrays.stream(day).map(t -> t % 10 == 0 ? 0 : 200).toArray();
        double[] successes = new double[day.length];
        Arrays.setAll(successes, i -> Math.rint(trials[i] / (1 + Math.exp(3 - day[i] / 10))));
        assertCovers(
                1,
                PSpline.binomial(day, successes, trials).sample(2, 750, 250, 1).linkAt(40));
    }

    @Test
    void modelsAndDrawsAreImmutableAndTheSeedDecides() throws InterruptedException {
        PSpline model = PSpline.negativeBinomial(day, cases).withBasis(4, 1);
        Draws draws = model.sample(2, 100, 50, 7);
        assertEquals(List.of("theta[1]", "theta[2]", "theta[3]", "theta[4]", "lambda", "delta", "rho"), draws.names());
        Arrays.fill(cases, 0);
        Arrays.fill(day, 0);
        Arrays.fill(draws.parameter("rho"), 0);
        assertArrayEquals(draws.parameter("rho"), model.sample(2, 100, 50, 7).parameter("rho"));
    }

    @Test
    void invalidArgumentsAreRefusedByName() throws InterruptedException {
        double[] two = {1, 2};
        assertRefused("length of x", () -> PSpline.poisson(day, two));
        assertRefused("range of x", () -> PSpline.poisson(new double[2], two));
        assertRefused("response", () -> PSpline.poisson(two, new double[] {1, -1}));
        assertRefused("Successes", () -> PSpline.binomial(two, two, new double[] {1, 1}));
        assertRefused("Trials", () -> PSpline.binomial(two, two, new double[] {2.5, 2}));
        PSpline model = PSpline.poisson(day, cases);
        assertRefused("order", () -> model.withBasis(10, 0));
        assertRefused("chains", () -> model.sample(0, 20, 10, 1));
        assertRefused("iterations", () -> model.sample(1, 10, 10, 1));
        Draws draws = model.sample(1, 20, 10, 1);
        assertRefused("within the range", () -> draws.linkAt(61));
        assertRefused("rho", () -> draws.parameter("rho"));
    }

    /** The data are the true means, rounded, so the posterior is centred near the truth. */
    private static void assertCovers(double truth, double[] draws) {
        double sd = Math.sqrt(StatUtils.variance(draws));
        assertTrue(sd < 0.1);
        assertEquals(truth, StatUtils.mean(draws), sd);
    }

    private static void assertRefused(String words, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }
}
