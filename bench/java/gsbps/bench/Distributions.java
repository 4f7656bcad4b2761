package gsbps.bench;

import gsbps.family.Distribution;
import gsbps.family.Parameter;
import gsbps.family.RowBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The kernels in which every parameter varies by row, in time for one row. Poisson's has none, and is their floor. */
@OperationsPerInvocation(RowBuffer.CAPACITY)
public class Distributions extends Timed {
    private static final int COUNT = RowBuffer.CAPACITY;

    @Param({
        "Poisson",
        "Gaussian",
        "Student",
        "Gamma",
        "NegativeBinomial",
        "ZeroInflatedNegativeBinomial",
        "HurdlePoisson",
        "HurdleNegativeBinomial",
        "Beta",
        "BetaBinomial",
        "Tweedie"
    })
    public String name;

    private Distribution distribution;
    private RowBuffer rows;

    @Setup
    public void fill() {
        Random random = new Random(1);
        distribution = Distribution.named(name);
        List<Parameter> parameters = distribution.parameters(1, 1);
        boolean[] varies = new boolean[parameters.size()];
        Arrays.fill(varies, true);
        double[] some = DoubleStream.of(0, 0.25, 0.75, 1, 3, 12)
                .filter(distribution::supports)
                .toArray();
        rows = new RowBuffer(1, varies);
        rows.select(
                random.ints(COUNT, 0, some.length).mapToDouble(i -> some[i]).toArray(),
                DoubleStream.generate(() -> 4).limit(COUNT).toArray(),
                COUNT);
        Arrays.setAll(rows.eta(), row -> random.nextGaussian());
        for (int which = 0; which < varies.length; which++) {
            Parameter parameter = parameters.get(which);
            Arrays.setAll(rows.parameter(which), row -> parameter.toNatural(random.nextGaussian()));
        }
    }

    @Benchmark
    public double scores() {
        return distribution.evaluateVarying(rows, false);
    }

    @Benchmark
    public double scoresAndValue() {
        return distribution.evaluateVarying(rows, true);
    }
}
