package gsbps.bench;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Sampler;
import gsbps.testing.Spec;
import java.util.Arrays;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** An iteration of the blocked sampler on a Poisson smooth, beside its floor: one exponential for each row. */
public class Iteration extends Timed {
    private static final int WARMUP = 250;

    @Param({"100", "10000"})
    public int rows;

    private double[] eta;
    private double[] means;
    private Sampler sampler;
    private int iteration;

    @Setup
    public void warmUp() {
        double[] x = Spec.positions(rows);
        eta = Arrays.stream(x).map(position -> 2 + Math.sin(6 * position)).toArray();
        means = new double[rows];
        RandomDataGenerator noise = new RandomDataGenerator(new Well19937c(1));
        double[] y = Arrays.stream(eta)
                .map(value -> noise.nextPoisson(Math.exp(value)))
                .toArray();
        Spec spec = new Spec("Poisson", y, Spec.NONE)
                .prior(1e-4, 1e-4, 2, 1e-4, 1e-4, 1e-6)
                .smooth(x, 20, 2, false);
        sampler = spec.plan("blocked", WARMUP).start(0, Spec.NONE, new RandomStream(1, 0));
        while (iteration < WARMUP) {
            iterate();
        }
    }

    @Benchmark
    public void iterate() {
        sampler.iterate(++iteration);
    }

    @Benchmark
    public double[] passOfExp() {
        Kernels.exp(eta, means, rows);
        return means;
    }
}
