package gsbps.bench;

import gsbps.family.Family;
import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.model.Adaptation;
import gsbps.model.Basis;
import gsbps.model.Model;
import gsbps.model.Observations;
import gsbps.model.Prior;
import gsbps.model.SmoothTerm;
import gsbps.model.Term;
import gsbps.sampler.Control;
import gsbps.sampler.Plan;
import gsbps.sampler.Sampler;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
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
        Prior prior = new Prior(1e-4, 1e-4, 2, 1e-4, 1e-4, 1e-6, 1e-5);
        Term smooth = new SmoothTerm(
                x, Spec.NONE, new Basis(20, false), Spec.NONE, new SmoothTerm.Smoothing(2, prior, Adaptation.NONE));
        Observations data = new Observations(Family.named("Poisson"), y, Spec.NONE, Spec.NONE);
        Model model = new Model(data, List.of(), List.of(smooth), prior);
        sampler = new Plan(model, "blocked", Control.PUBLISHED, WARMUP).start(0, Spec.NONE, new RandomStream(1, 0));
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
