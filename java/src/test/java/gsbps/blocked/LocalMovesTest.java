package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.testing.Allocation;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Curves for the levels of two crossed factors, so that one curve's move changes the rows of others. */
class LocalMovesTest {
    private static final int LEVELS = 8;
    private static final int ROWS = LEVELS * LEVELS;

    private static Model model(String family, int levels) {
        double[] x = new Random(1).doubles(ROWS).toArray();
        double[] y = Arrays.stream(new PoissonDistribution(new MersenneTwister(1), 4, 1e-12, 1000).sample(ROWS))
                .asDoubleStream()
                .toArray();
        Spec spec = new Spec(family, y, Spec.NONE).prior(5, 2.5, 7, 4, 1.5, 0, 2);
        spec.smooth(x, 5, 2, false);
        for (int level = 0; level < levels; level++) {
            double[] first = new double[ROWS];
            double[] second = new double[ROWS];
            for (int i = 0; i < LEVELS; i++) {
                first[LEVELS * level + i] = 1;
                second[LEVELS * i + level] = 1;
            }
            spec.column(first).smooth(x, first, 5, 2, new double[] {1, 3, 4, 2, 0.5}, false, Spec.NONE);
            spec.smooth(x, second, 4, 1, Spec.NONE, false, Spec.NONE);
        }
        return spec.model();
    }

    @Test
    void onlyManyTermsOnFewRowsEachAreLocal() {
        assertArrayEquals(
                IntStream.range(2, 2 + 2 * LEVELS).toArray(),
                model("Poisson", LEVELS).localTerms());
        assertEquals(0, model("Poisson", LEVELS - 1).localTerms().length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Poisson", "Gaussian"})
    void theyLeaveThePosteriorAsItIs(String family) {
        BlockedSampler sampler = Invariance.warmedUp(model(family, LEVELS), Invariance.WARMUP);
        assertEquals(2 * LEVELS, sampler.local.moves.length);
        Invariance.assertHolds(sampler, () -> sampler.local.move(true, false));
    }

    /** The Jacobian depends on the term's own lambda alone, so it cancels between two states of the rest. */
    @Test
    void theirDensitiesChangeAsTheWholePosteriorDoes() {
        BlockedSampler sampler = Invariance.warmedUp(model("NegativeBinomial", LEVELS), Invariance.WARMUP);
        jacobians(sampler, 0);
        double[] there = jacobians(sampler, 1);
        assertArrayEquals(MathArrays.scale(-1, there), jacobians(sampler, 0), 1e-8);
    }

    /** Moves each log(lambda) to a value, and returns how much more its local density changed than the whole. */
    private static double[] jacobians(BlockedSampler sampler, double value) {
        State state = sampler.moves[0][0].whitened.state;
        double[] gaps = new double[sampler.local.moves.length];
        sampler.local.forEach(move -> {
            int i = move.which - 1;
            gaps[i] = move.at(value) - sampler.local.curves[i].logDensity() + whole(sampler, state);
            sampler.local.curves[i].acceptHyperparameter();
            gaps[i] -= whole(sampler, state);
        });
        return gaps;
    }

    private static double whole(BlockedSampler sampler, State state) {
        sampler.moves[0][0].whitened.posterior.evaluate(state);
        return state.logDensity;
    }

    @Test
    void theyAllocateNothing() {
        BlockedSampler sampler = Invariance.warmedUp(model("Poisson", LEVELS), Invariance.WARMUP);
        Allocation.assertNone(200, iteration -> sampler.iterate(Invariance.WARMUP + iteration));
    }
}
