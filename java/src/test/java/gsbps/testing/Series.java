package gsbps.testing;

import gsbps.run.Plan;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/**
 * Evenly spaced Gaussian data, fitted by an intercept and a centred smooth of order 2 under R's default prior.
 *
 * @param y the responses
 * @param k the size of the basis
 */
public record Series(double[] y, int k) {
    public static final Prior PRIOR = new Prior(0.5, 0.5, 1, 1e-4, 1e-4, 0, 1e-5);

    /** A line in much noise or a wave in little, with about equal chances. */
    public static final Series SEASONAL = of(96, 40, 0.3, x -> x + 0.9 * wave(12, x));

    /** A curve with one mode of smoothness. */
    public static final Series PLAIN = of(96, 40, 0.3, x -> wave(1, x));

    public static Series of(int length, int k, double noise, DoubleUnaryOperator curve) {
        Random random = new Random(1);
        return new Series(
                Arrays.stream(Spec.positions(length))
                        .map(x -> curve.applyAsDouble(x) + noise * random.nextGaussian())
                        .toArray(),
                k);
    }

    public static double wave(int cycles, double x) {
        return Math.sin(2 * Math.PI * cycles * x);
    }

    public Spec spec() {
        return new Spec("Gaussian", y, Spec.NONE)
                .column(Spec.ones(y.length))
                .smooth(Spec.positions(y.length), k, 2, true);
    }

    public Plan plan(String sampler, int warmup) {
        return spec().plan(sampler, warmup);
    }
}
