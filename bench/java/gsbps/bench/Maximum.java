package gsbps.bench;

import gsbps.math.Kernels;
import gsbps.univariate.Peak;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BracketFinder;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The place and width of a log density's peak, to a tenth of that width. Each evaluation is a pass over some rows. */
@OperationsPerInvocation(Maximum.STARTS)
public class Maximum extends Timed {
    static final int STARTS = 16;
    private static final int ROWS = 1024;

    private final double[] starts = new Random(1).doubles(STARTS, -1, 3).toArray();
    private final double[] eta = new double[ROWS];
    private final double[] means = new double[ROWS];

    /** The log of a gamma variable of shape 3, as skewed as a log(lambda) often is. */
    private double density(double x) {
        Arrays.fill(eta, x);
        Kernels.exp(eta, means, ROWS);
        return 3 * x - Kernels.sum(means, 0, ROWS) / ROWS;
    }

    @Benchmark
    public double peakUsed() {
        double sum = 0;
        for (double start : starts) {
            sum += Peak.near(this::density, start, 1).scale();
        }
        return sum;
    }

    @Benchmark
    public double peakCommonsMath() {
        double sum = 0;
        for (double start : starts) {
            BracketFinder bracket = new BracketFinder();
            bracket.search(this::density, GoalType.MAXIMIZE, start, start + 1);
            UnivariatePointValuePair top = new BrentOptimizer(1e-9, 0.05)
                    .optimize(
                            MaxEval.unlimited(),
                            new UnivariateObjectiveFunction(this::density),
                            GoalType.MAXIMIZE,
                            new SearchInterval(bracket.getLo(), bracket.getHi(), bracket.getMid()));
            double fall = 2 * top.getValue() - density(top.getPoint() - 0.5) - density(top.getPoint() + 0.5);
            sum += 0.5 / Math.sqrt(fall);
        }
        return sum;
    }
}
