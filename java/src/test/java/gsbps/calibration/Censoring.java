package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.testing.Densities;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;

/** Rows that are in turn exact, cut off above, cut off below, exact, and known only within a step. */
final class Censoring extends Distributional {
    private static final double HIGHEST = 0.8;
    private static final double LOWEST = 0.3;

    private final double step;

    Censoring(Response response) {
        super(response);
        step = response == Response.BETA ? 0.25 : 1;
    }

    /** A censored row is reported at its limit, or in the middle of its interval. */
    @Override
    public double[] draw(Given given, RandomGenerator random) {
        double[] y = super.draw(given, random);
        Arrays.setAll(y, row -> switch (row % 5) {
            case 1 -> Math.min(y[row], HIGHEST);
            case 2 -> Math.max(y[row], LOWEST);
            case 4 -> step * (Math.floor(y[row] / step) + 0.5);
            default -> y[row];
        });
        return y;
    }

    /** Returns a row's lower end for a side of -1, and its upper end for 1. */
    private double end(int row, double y, int side) {
        if (row % 5 == 4) {
            return y + side * step / 2;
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
    Inputs describe(double[] y) {
        return response.describe(y).put("lower", ends(y, -1)).put("upper", ends(y, 1));
    }

    private double[] ends(double[] y, int side) {
        return IntStream.range(0, y.length)
                .mapToDouble(row -> end(row, y[row], side))
                .toArray();
    }
}
