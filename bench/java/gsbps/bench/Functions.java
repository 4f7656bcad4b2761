package gsbps.bench;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.numbers.gamma.Erfcx;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** Each function that the samplers use beside the libraries' versions, in time for one element. */
@OperationsPerInvocation(Functions.COUNT)
public class Functions extends Timed {
    static final int COUNT = 1024;

    private final Random random = new Random(1);
    private final double[] predictors = random.doubles(COUNT, -5, 5).toArray();
    private final double[] positives = random.doubles(COUNT, 0.1, 100).toArray();
    private final double[] distances = random.doubles(COUNT, 0, 3).toArray();
    private final double[] out = new double[COUNT];

    @Benchmark
    public double[] expUsed() {
        Kernels.exp(predictors, out, COUNT);
        return out;
    }

    @Benchmark
    public double[] expJdk() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Math.exp(predictors[i]);
        }
        return out;
    }

    @Benchmark
    public double[] expCommonsMath() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = FastMath.exp(predictors[i]);
        }
        return out;
    }

    @Benchmark
    public double[] logUsed() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Kernels.log(positives[i]);
        }
        return out;
    }

    @Benchmark
    public double[] logJdk() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Math.log(positives[i]);
        }
        return out;
    }

    @Benchmark
    public double[] logGammaUsed() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = LogGamma.of(positives[i]);
        }
        return out;
    }

    @Benchmark
    public double[] logGammaCommonsMath() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Gamma.logGamma(positives[i]);
        }
        return out;
    }

    @Benchmark
    public double[] logGammaCommonsNumbers() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = org.apache.commons.numbers.gamma.LogGamma.value(positives[i]);
        }
        return out;
    }

    @Benchmark
    public double[] erfcUsed() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Erfcx.value(distances[i]) * Math.exp(-distances[i] * distances[i]);
        }
        return out;
    }

    @Benchmark
    public double[] erfcCommonsMath() {
        for (int i = 0; i < COUNT; i++) {
            out[i] = Erf.erfc(distances[i]);
        }
        return out;
    }
}
