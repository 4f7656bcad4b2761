package gsbps.gibbs;

import gsbps.testing.Tabulated;
import gsbps.testing.Target;
import java.util.Locale;

/**
 * How far a Griddy-Gibbs grid's distribution is from the exact one. It is read from the grid's quantile function, so
 * there is no Monte Carlo error.
 *
 * @param mean error of the mean, in standard deviations
 * @param sd relative error of the standard deviation
 * @param lost exact probability beyond the grid's ends
 * @param tails probability drawn outside the exact central 95% interval
 * @param distance largest difference between the distribution functions
 */
public record GridError(double mean, double sd, double lost, double tails, double distance) {
    private static final int QUANTILES = 100_000;

    static GriddySampler sampler(boolean dense) {
        return new GriddySampler(Control.PUBLISHED.gridPoints(), Control.PUBLISHED.gridCutoff(), dense);
    }

    static GridError of(Target target, boolean dense) {
        GriddySampler grid = sampler(dense);
        grid.tabulate(target.density, 0);
        Tabulated exact = target.exact;
        double first = 0;
        double second = 0;
        double tails = 0;
        double distance = 0;
        for (int i = 0; i < QUANTILES; i++) {
            double level = (i + 0.5) / QUANTILES;
            double x = grid.quantile(level);
            double z = (x - exact.mean) / exact.sd;
            first += z / QUANTILES;
            second += z * z / QUANTILES;
            tails += Math.abs(exact.cdf(x) - 0.5) > 0.475 ? 1.0 / QUANTILES : 0;
            distance = Math.max(distance, Math.abs(exact.cdf(x) - level));
        }
        double lost = exact.cdf(grid.quantile(0)) + 1 - exact.cdf(grid.quantile(1));
        return new GridError(first, Math.sqrt(second - first * first) - 1, lost, tails, distance);
    }

    /** Prints the table of docs/griddy-grids.md. */
    public static void main(String[] arguments) {
        System.out.println("| Density | Grid | Mean | Sd | Lost | Tails | Distance |\n|---|---|--:|--:|--:|--:|--:|");
        for (Target target : Target.values()) {
            for (boolean dense : new boolean[] {false, true}) {
                GridError error = of(target, dense);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %s | %+.4f | %+.2f%% | %.3f%% | %.2f%% | %.4f |%n",
                        target.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        dense ? "dense" : "paper",
                        error.mean,
                        100 * error.sd,
                        100 * error.lost,
                        100 * error.tails,
                        error.distance);
            }
        }
    }
}
