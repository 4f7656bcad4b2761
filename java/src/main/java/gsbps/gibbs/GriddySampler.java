package gsbps.gibbs;

import gsbps.math.RandomStream;
import gsbps.math.Require;
import gsbps.univariate.LogDensity;
import gsbps.univariate.Peak;
import gsbps.univariate.UnivariateSampler;
import java.util.Arrays;

/**
 * Steps 16 to 18: approximate draws from any density, through a grid (Ritter and Tanner, 1992). The grid grows from
 * the mode in doubling steps until the density has fallen to a cut-off, as in Gressani and Eilers'
 * section 3.2. One departure: the grower looks past the cut-off for another mode before it stops.
 *
 * <p>The paper's grid has equidistant points and returns one of them. The dense grid adds points
 * where the mass is and inverts a piecewise-linear distribution function, so draws are continuous.
 */
final class GriddySampler implements UnivariateSampler {
    /** Points tried beyond the cut-off, out to five times its distance from the mode. */
    private static final int LOOK_AHEAD = 8;

    private static final int MOST_DOUBLINGS = 200;

    private final int points;
    private final double cutoff;
    private final boolean dense;
    private final double[] grid;
    private final double[] values;
    private final double[] cumulative;
    private final double[] worth;

    /**
     * Creates a sampler, which one thread may use for any number of densities.
     *
     * @param points size of the grid, the paper's L
     * @param cutoff log of the density at the grid's ends over that at the mode, the paper's c_f
     * @param dense whether to use the dense grid
     */
    GriddySampler(int points, double cutoff, boolean dense) {
        Require.that(cutoff < 0 && Double.isFinite(cutoff), "The grid's cut-off", "negative", cutoff);
        this.points = Require.atLeast("The number of grid points", points, 3);
        this.cutoff = cutoff;
        this.dense = dense;
        grid = new double[points];
        values = new double[points];
        cumulative = new double[points];
        worth = new double[points];
    }

    /** The current point only guides the search for the mode, which needs no width. */
    @Override
    public double step(LogDensity density, double current, double width, RandomStream random) {
        tabulate(density, current); // Steps 16 and 17
        return quantile(random.uniform()); // Step 18
    }

    /** Builds the grid for a density. */
    void tabulate(LogDensity density, double start) {
        // Step 16: the grid-grower
        Peak peak = Peak.near(density, start, 1);
        // The dense grid spends few points on the tails, so it can afford to go twice as deep.
        double floor = peak.height() + (dense ? 2 * cutoff : cutoff);
        double left = grow(density, peak.place(), -peak.scale(), floor);
        double right = grow(density, peak.place(), peak.scale(), floor);
        int even = dense ? Math.max(3, points / 3) : points;
        double highest = peak.height();
        // Step 17, relative to the highest point so that nothing overflows
        for (int i = 0; i < even; i++) {
            grid[i] = left + (right - left) * i / (even - 1);
            values[i] = Require.logDensity(density.at(grid[i]));
            highest = Math.max(highest, values[i]);
        }
        for (int i = 0; i < even; i++) {
            values[i] = Math.exp(values[i] - highest);
        }
        refine(density, even, highest);
        cumulative[0] = dense ? 0 : values[0];
        for (int i = 1; i < points; i++) {
            cumulative[i] = cumulative[i - 1] + (dense ? cellMass(i) : values[i]);
        }
    }

    /** Returns a quantile of the distribution last tabulated. */
    double quantile(double probability) {
        double mass = probability * cumulative[points - 1];
        int found = Arrays.binarySearch(cumulative, 0, points - 1, mass);
        int at = found < 0 ? -found - 1 : found;
        if (!dense || at == 0) {
            return grid[at];
        }
        double share = (cumulative[at] - mass) / (cumulative[at] - cumulative[at - 1]);
        return grid[at] - share * (grid[at] - grid[at - 1]);
    }

    private static double grow(LogDensity density, double mode, double firstStep, double floor) {
        double distance = 0;
        double step = firstStep;
        for (int doublings = 0; doublings < MOST_DOUBLINGS; doublings++) {
            distance += step;
            step *= 2;
            if (density.at(mode + distance) < floor && !risesAgain(density, mode, distance, floor)) {
                return mode + distance;
            }
        }
        throw new ArithmeticException("A conditional posterior has a tail that does not fall.");
    }

    private static boolean risesAgain(LogDensity density, double mode, double distance, double floor) {
        for (int i = 1; i <= LOOK_AHEAD; i++) {
            if (density.at(mode + distance * (1 + i / 2.0)) >= floor) {
                return true;
            }
        }
        return false;
    }

    /** Spends the remaining points, each on halving the cell whose mass is placed most coarsely. */
    private void refine(LogDensity density, int placed, double highest) {
        for (int i = 1; i < placed; i++) {
            worth[i] = coarseness(i);
        }
        for (int count = placed; count < points; count++) {
            int worst = 1;
            for (int i = 2; i < count; i++) {
                worst = worth[i] > worth[worst] ? i : worst;
            }
            System.arraycopy(grid, worst, grid, worst + 1, count - worst);
            System.arraycopy(values, worst, values, worst + 1, count - worst);
            System.arraycopy(worth, worst, worth, worst + 1, count - worst);
            grid[worst] = (grid[worst - 1] + grid[worst + 1]) / 2;
            values[worst] = Math.exp(Require.logDensity(density.at(grid[worst])) - highest);
            worth[worst] = coarseness(worst);
            worth[worst + 1] = coarseness(worst + 1);
        }
    }

    /** A cell's share of the error in the variance is its mass times its squared width. */
    private double coarseness(int i) {
        double width = grid[i] - grid[i - 1];
        return cellMass(i) * width * width;
    }

    private double cellMass(int i) {
        return (grid[i] - grid[i - 1]) * (values[i - 1] + values[i]) / 2;
    }
}
