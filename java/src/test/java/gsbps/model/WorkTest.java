package gsbps.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Series;
import gsbps.testing.Session;
import gsbps.testing.Spec;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The count of work bounds a default run, so it must follow what iterations do, not only the size of the model. */
class WorkTest {
    private static final int WARMUP = 250;
    private static final int DRAWS = 500;

    /** Counts of 0 under a vague prior are a wall, where trajectories take many short steps. */
    @Test
    void longTrajectoriesCountForMore() {
        double easy = work(counts(40, 50), "blocked", DRAWS);
        double hard = work(counts(40, 0), "blocked", DRAWS);
        assertTrue(hard > 2 * easy, hard + " against " + easy);
    }

    @Test
    void jumpsCountToo() {
        double one = work(Series.PLAIN.spec(), "blocked", DRAWS);
        double two = work(Series.SEASONAL.spec(), "blocked", DRAWS);
        assertTrue(two > 1.2 * one, two + " against " + one);
    }

    @ParameterizedTest
    @ValueSource(strings = {"blocked", "gibbs"})
    void workGrowsWithIterationsAndRows(String sampler) {
        double base = work(counts(40, 50), sampler, DRAWS);
        assertEquals(3, work(counts(40, 50), sampler, 3 * DRAWS) / base, 0.3);
        assertTrue(work(counts(400, 50), sampler, DRAWS) > 3 * base);
    }

    private static Spec counts(int rows, double count) {
        double[] y = new double[rows];
        Arrays.fill(y, count);
        return new Spec("Poisson", y, Spec.NONE).column(Spec.ones(rows)).smooth(Spec.positions(rows), 8, 2, true);
    }

    /** Returns the work of some iterations after warm-up. */
    private static double work(Spec spec, String sampler, int iterations) {
        try (Session session = new Session(spec, sampler, WARMUP, 1, Spec.NONE)) {
            session.run(WARMUP, 1);
            double before = session.bridge.work();
            session.run(WARMUP + iterations, 1);
            return session.bridge.work() - before;
        }
    }
}
