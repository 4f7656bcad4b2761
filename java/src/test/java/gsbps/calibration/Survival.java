package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.likelihood.HazardLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * Times to an event, or to a fixed end of follow-up if that comes first. The second predictor is the log baseline
 * hazard at the nodes. It is linear between them and integrated exactly, so the trapezoidal rule is on trial too.
 *
 * @param late whether most subjects enter after the time 0
 */
record Survival(boolean late) implements Mechanism {
    static final int NODES = 41;

    private double start(int row) {
        return late ? 6.3 * (row % 4) : 0;
    }

    private static double end(int row) {
        return NODES - 1 - 7.6 * (row % 3);
    }

    @Override
    public double[] draw(Given given, RandomGenerator random) {
        double[] stops = new double[Scenario.ROWS];
        Arrays.setAll(stops, row -> {
            double exposure = Priors.gamma(random, 1, Math.exp(given.first()[row]));
            return Math.min(end(row), timeAt(cumulative(start(row), given.second()) + exposure, given.second()));
        });
        return stops;
    }

    private static double cumulative(double time, double[] logHazards) {
        double sum = 0;
        for (int cell = 0; cell < time; cell++) {
            sum += within(cell, Math.min(1, time - cell), logHazards);
        }
        return sum;
    }

    private static double within(int cell, double share, double[] logHazards) {
        double slope = logHazards[cell + 1] - logHazards[cell];
        return Math.exp(logHazards[cell]) * Math.expm1(slope * share) / slope;
    }

    /** The inverse of {@link #cumulative}. */
    private static double timeAt(double total, double[] logHazards) {
        double left = total;
        for (int cell = 0; cell < NODES - 1; cell++) {
            double whole = within(cell, 1, logHazards);
            if (left < whole) {
                double slope = logHazards[cell + 1] - logHazards[cell];
                return cell + Math.log1p(left * slope * Math.exp(-logHazards[cell])) / slope;
            }
            left -= whole;
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double logLikelihood(double[] y, Given given) {
        double[] baseline = given.second();
        double sum = 0;
        for (int row = 0; row < y.length; row++) {
            sum -= Math.exp(given.first()[row]) * (cumulative(y[row], baseline) - cumulative(start(row), baseline));
            if (y[row] < end(row)) {
                int cell = (int) y[row];
                sum += given.first()[row] + baseline[cell] + (y[row] - cell) * (baseline[cell + 1] - baseline[cell]);
            }
        }
        return sum;
    }

    @Override
    public Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior) {
        Inputs data = new Inputs()
                .put(
                        "start",
                        IntStream.range(0, y.length).mapToDouble(this::start).toArray())
                .put("stop", y)
                .put(
                        "y",
                        IntStream.range(0, y.length)
                                .mapToDouble(row -> y[row] < end(row) ? 1 : 0)
                                .toArray());
        return new HazardLikelihood(data, predictors, prior);
    }

    @Override
    public List<String> parameters() {
        return List.of();
    }

    @Override
    public double[] drawParameters(RandomGenerator random) {
        return Spec.NONE;
    }

    @Override
    public boolean hasSecondPredictor() {
        return true;
    }

    @Override
    public boolean isOrdinary(double[] y) {
        return true;
    }
}
