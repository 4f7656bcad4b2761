package gsbps.bridge;

import static gsbps.testing.Spec.NONE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import gsbps.testing.Series;
import gsbps.testing.Session;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Draws and the count of work depend on the seed alone. */
@ParameterizedClass
@MethodSource("models")
class ReproducibilityTest {
    private static final int ROWS = 30;
    private static final int WARMUP = 60;
    private static final int BREAK = 141;
    private static final int LAST = 300;

    private final String sampler;
    private final Spec spec;

    ReproducibilityTest(String sampler, Spec spec) {
        this.sampler = sampler;
        this.spec = spec;
    }

    static Stream<Arguments> models() {
        return Stream.of(
                argumentSet("blocked, plain", "blocked", counts("Poisson", 0, 0)),
                argumentSet("blocked, adaptive", "blocked", counts("NegativeBinomial", 3, 3)),
                argumentSet("blocked, not log-concave", "blocked", counts("Student", 0, 3)),
                argumentSet("blocked, several blocks", "blocked", counts("Gaussian", 0, 250)),
                argumentSet("blocked, two modes", "blocked", Series.SEASONAL.spec()),
                argumentSet("gibbs, plain", "gibbs", counts("NegativeBinomial", 0, 0)),
                argumentSet("gibbs, adaptive", "gibbs", counts("Poisson", 3, 3)),
                argumentSet("gibbs, two modes", "gibbs", Series.SEASONAL.spec()));
    }

    private static Spec counts(String family, double adaptiveDf, int groups) {
        double[] adaptive = adaptiveDf > 0 ? new double[] {adaptiveDf, 3} : NONE;
        Random random = new Random(1);
        Spec spec = new Spec(family, random.ints(ROWS, 0, 6).asDoubleStream().toArray(), NONE)
                .column(Spec.ones(ROWS))
                .smooth(Spec.positions(ROWS), NONE, 8, 2, Spec.ones(8), false, adaptive);
        for (int term = 0; groups > 0 && term < 2; term++) {
            spec.groups(random.ints(ROWS, 0, groups).toArray(), groups);
        }
        return spec;
    }

    @Test
    void threadsThinningPausingAndResumingLeaveTheChainsAsTheyAre() {
        double[][][] whole;
        double work;
        try (Session session = new Session(spec, sampler, WARMUP, 1, NONE, NONE)) {
            whole = session.run(LAST, 1);
            work = session.bridge.work();
        }
        assertEquals(LAST - WARMUP, whole[0][0].length);
        assertNotEquals(whole[0][0][0], whole[1][0][0]);

        double[][] states;
        try (Session session = new Session(spec, sampler, WARMUP, 2, NONE, NONE)) {
            assertArrayEquals(kept(whole, WARMUP, BREAK, 1), session.run(BREAK, 1), "on two threads");
            states = new double[][] {session.bridge.state(0), session.bridge.state(1)};
            assertArrayEquals(kept(whole, BREAK, LAST, 7), session.run(LAST, 7), "thinned, after a pause");
        }
        assertEquals(BREAK, states[0][0]);
        try (Session session = new Session(spec, sampler, WARMUP, 2, states)) {
            assertArrayEquals(kept(whole, BREAK, LAST, 1), session.run(LAST, 1), "resumed");
        }
        try (Session session = new Session(spec, sampler, WARMUP, 2, NONE, NONE)) {
            session.run(LAST, 1);
            assertEquals(work, session.bridge.work(), "the work on two threads");
        }
    }

    private static double[][][] kept(double[][][] whole, int after, int last, int thin) {
        int[] places = IntStream.rangeClosed(after + 1 - WARMUP, last - WARMUP)
                .filter(t -> t % thin == 0)
                .toArray();
        double[][][] kept = new double[whole.length][whole[0].length][];
        for (int chain = 0; chain < whole.length; chain++) {
            double[][] draws = whole[chain];
            Arrays.setAll(
                    kept[chain],
                    j -> Arrays.stream(places).mapToDouble(t -> draws[j][t - 1]).toArray());
        }
        return kept;
    }
}
