package gsbps.bench;

import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The log posterior of one smooth and its gradient under each likelihood, in time for one row. */
@OperationsPerInvocation(Passes.ROWS)
public class Passes extends Timed {
    static final int ROWS = 10_000;

    private static final int NODES = 201;

    @Param({"rows", "distributional", "predicted", "linked", "censored", "hazards", "late"})
    public String likelihood;

    private Posterior posterior;
    private State state;

    @Setup
    public void describe() {
        Random random = new Random(1);
        double[] x = Spec.positions(ROWS);
        double[] y = random.doubles(ROWS).toArray();
        Spec spec = new Spec("Gaussian", y, Spec.NONE).column(Spec.ones(ROWS)).smooth(x, 20, 2, true);
        switch (likelihood) {
            case "rows" -> {}
            case "distributional" -> spec.distributional();
            case "predicted" ->
                spec.distributional()
                        .with("likelihood.predicted", 0)
                        .nextPredictor()
                        .column(Spec.ones(ROWS))
                        .smooth(x, 20, 2, true);
            case "linked" -> spec.distributional().link("log", 1, 1);
            case "censored" -> spec.distributional().with("likelihood.lower", y).with("likelihood.upper", ends(y));
            default -> followUp(spec, random);
        }
        posterior = new Posterior(spec.model());
        state = new State(posterior.model);
    }

    /** Half of the rows are censored on the right. */
    private static double[] ends(double[] y) {
        return Arrays.stream(y)
                .map(value -> value > 0.5 ? Double.POSITIVE_INFINITY : value)
                .toArray();
    }

    private void followUp(Spec spec, Random random) {
        double[] stops = random.doubles(ROWS, 0, NODES - 1).toArray();
        double[] starts = Arrays.stream(stops)
                .map(stop -> likelihood.equals("late") ? stop * random.nextDouble() : 0)
                .toArray();
        spec.hazards(starts, stops)
                .with("likelihood.y", random.ints(ROWS, 0, 2).asDoubleStream().toArray());
        spec.nextPredictor().smooth(Spec.positions(NODES), 20, 2, true);
    }

    @Benchmark
    public double evaluate() {
        posterior.evaluate(state);
        return state.logDensity;
    }
}
