package gsbps.testing;

import gsbps.univariate.LogDensity;
import java.util.Arrays;

/** A distribution by the midpoint rule on a very fine grid: the oracle for densities that no library has. */
public final class Tabulated {
    private static final int CELLS = 400_000;

    public final double mean;
    public final double sd;
    public final double logMass;
    private final double lower;
    private final double width;
    private final double[] cumulative = new double[CELLS + 1];

    /** The log density must be of moderate size at its mode. */
    public Tabulated(LogDensity density, double lower, double upper) {
        this.lower = lower;
        width = (upper - lower) / CELLS;
        double first = 0;
        double second = 0;
        for (int i = 0; i < CELLS; i++) {
            double cell = i + 0.5;
            double mass = Math.exp(density.at(lower + width * cell));
            cumulative[i + 1] = cumulative[i] + mass;
            first += mass * cell;
            second += mass * cell * cell;
        }
        double total = cumulative[CELLS];
        Arrays.setAll(cumulative, i -> cumulative[i] / total);
        mean = lower + width * first / total;
        sd = width * Math.sqrt(second / total - Math.pow(first / total, 2));
        logMass = Math.log(total * width);
    }

    public double cdf(double x) {
        double place = Math.max(0, Math.min((x - lower) / width, CELLS));
        int cell = Math.min((int) place, CELLS - 1);
        return cumulative[cell] + (place - cell) * (cumulative[cell + 1] - cumulative[cell]);
    }

    public double quantile(double probability) {
        int found = Arrays.binarySearch(cumulative, probability);
        if (found >= 0) {
            return lower + width * found;
        }
        int cell = -found - 2;
        return lower + width * (cell + (probability - cumulative[cell]) / (cumulative[cell + 1] - cumulative[cell]));
    }
}
