package gsbps.posterior;

import gsbps.testing.Estimate;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** On models too large for quadrature, each sampler is the other's oracle. */
class SamplersAgreeTest {
    private static final double[] PRIOR = {10, 10, 4, 2, 0.5, 0.05, 1};

    private final Random random = new Random(1);
    private final Well19937c noise = new Well19937c(1);

    /** Joint moves of two crossed groupings of this size cost too much, so each gets its own block. */
    @Test
    void onAModelOfSeveralBlocks() {
        int count = 250;
        int[] first = random.ints(1000, 0, count).toArray();
        int[] second = random.ints(1000, 0, count).toArray();
        double[] effects = random.doubles(2 * count, -0.7, 0.7).toArray();
        double[] y = IntStream.range(0, 1000)
                .mapToDouble(i -> count(0.5 + effects[first[i]] + effects[count + second[i]]))
                .toArray();
        Spec spec = new Spec("Poisson", y, Spec.NONE)
                .column(Spec.ones(1000))
                .groups(first, count)
                .groups(second, count);
        assertAgree(spec.prior(PRIOR), 3000, 0, 1, 2, 3, 251, 252, 253, 501, 502, 503, 504);
    }

    @Test
    void onCyclicAdaptiveAndVaryingSmooths() {
        double[] x = random.doubles(40).toArray();
        double[] season = random.doubles(40).toArray();
        double[] by = random.doubles(40, -1, 1).toArray();
        double[] y = IntStream.range(0, 40)
                .mapToDouble(i -> count(Math.sin(6 * season[i]) + by[i] * x[i]))
                .toArray();
        Spec spec = new Spec("Poisson", y, Spec.NONE)
                .column(Spec.ones(40))
                .column(by)
                .smooth(season, Spec.NONE, 5, 2, Spec.ones(5), true, Spec.NONE)
                .smooth(x, by, 6, 1, Spec.ones(6), false, new double[] {6, 3});
        assertAgree(spec.prior(PRIOR), 15_000, IntStream.range(0, 22).toArray());
    }

    /** Only sweeps pass a smooth's level to a group. Lambda is far from 1 and from tau, so a mix-up would show. */
    @Test
    void onSmoothsWhoseLevelsAreRandomIntercepts() {
        int[] groups = IntStream.range(0, 12).map(i -> i % 2).toArray();
        double[] centring = {0.2, 1, 4, 2, 0.5};
        Spec spec = new Spec("Poisson", random.ints(12, 0, 3).asDoubleStream().toArray(), Spec.NONE)
                .prior(20, 2, 10, 1, 1, 0, 1)
                .column(Spec.ones(12))
                .groups(groups, 2);
        for (int group : new int[] {0, 1}) {
            double[] by = Arrays.stream(groups)
                    .mapToDouble(level -> level == group ? 1 : 0)
                    .toArray();
            spec.smooth(Spec.positions(12), by, 5, 2, centring, false, Spec.NONE);
        }
        assertAgree(spec, 20_000, IntStream.range(0, 19).toArray());
    }

    private double count(double eta) {
        return new PoissonDistribution(noise, Math.exp(eta), 1e-12, 1000).sample();
    }

    /** Bounded functions of the draws keep the standard errors sound for skewed parameters. */
    private static void assertAgree(Spec spec, int draws, int... columns) {
        double[][] blocked = spec.sample("blocked", 250, draws);
        double[][] gibbs = spec.sample("gibbs", 250, draws);
        for (int column : columns) {
            double centre = StatUtils.mean(blocked[column]);
            double sd = Math.sqrt(StatUtils.variance(blocked[column]));
            DoubleUnaryOperator place = value -> Math.tanh((value - centre) / sd);
            for (DoubleUnaryOperator quantity : Arrays.asList(place, place.andThen(z -> z * z))) {
                Estimate.of(blocked[column], quantity)
                        .assertAgrees(Estimate.of(gibbs[column], quantity), 0.08, "column " + column);
            }
        }
    }
}
