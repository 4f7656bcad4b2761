package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.likelihood.DistributionalLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import gsbps.testing.Densities;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;

/** Rows that are in turn exact, cut off above, cut off below, exact, and known only between two whole numbers. */
final class Censoring extends Rows {
    private static final double HIGHEST = 0.8;
    private static final double LOWEST = 0.3;

    Censoring(Response response) {
        super(response);
    }

    /** A censored row is reported at its limit, or in the middle of its interval. */
    @Override
    public double[] draw(Given given, RandomGenerator random) {
        double[] y = super.draw(given, random);
        Arrays.setAll(y, row -> switch (row % 5) {
            case 1 -> Math.min(y[row], HIGHEST);
            case 2 -> Math.max(y[row], LOWEST);
            case 4 -> Math.floor(y[row]) + 0.5;
            default -> y[row];
        });
        return y;
    }

    /** Returns a row's lower end for a side of -1, and its upper end for 1. */
    private static double end(int row, double y, int side) {
        if (row % 5 == 4) {
            return y + side * 0.5;
        }
        return y == (side < 0 ? LOWEST : HIGHEST) ? side * Double.POSITIVE_INFINITY : y;
    }

    @Override
    double logLikelihood(int row, double y, double eta, double[] parameters) {
        double lower = end(row, y, -1);
        double upper = end(row, y, 1);
        return lower == upper
                ? super.logLikelihood(row, y, eta, parameters)
                : Densities.logBetween(response.family, lower, upper, response.weight(row), eta, parameters);
    }

    @Override
    public Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior) {
        Inputs data = response.describe(y).put("lower", ends(y, -1)).put("upper", ends(y, 1));
        return new DistributionalLikelihood(data, predictors, prior);
    }

    private static double[] ends(double[] y, int side) {
        return IntStream.range(0, y.length)
                .mapToDouble(row -> end(row, y[row], side))
                .toArray();
    }
}
