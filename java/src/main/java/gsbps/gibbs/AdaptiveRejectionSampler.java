package gsbps.gibbs;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.math.Require;
import gsbps.univariate.PiecewiseExponential;

/**
 * Steps 8 to 13: exact draws from a log-concave density (Gilks and Wild, 1992). Tangents at some abscissae form
 * an upper hull to propose from, chords form a lower hull that accepts most proposals without an
 * evaluation, and each rejected proposal becomes an abscissa.
 *
 * <p>The first abscissae are spread evenly over the mode plus and minus some standard deviations of
 * the Laplace approximation, as in Gressani and Eilers' section 3.1. One departure: an end where
 * the density has hardly fallen, or has vanished, is moved to where it has fallen moderately.
 */
final class AdaptiveRejectionSampler {
    /** An end above this fall of the log density gives a tangent too flat to bound the tail. */
    private static final double LEAST_FALL = 0.25;

    /** A point below this fall has too little mass nearby to improve the hull. */
    private static final double MOST_FALL = 60;

    private static final int MOST_UPDATES = 32;
    private static final int MOST_TRIES = 5000;

    private final double spread;
    private final int startingPoints;
    private final double bracketMargin;
    private final double[] abscissae;
    private final double[] heights;
    private final double[] slopes;
    private final PiecewiseExponential upperHull;
    private int count;
    private double peak;

    /**
     * Creates a sampler, which one thread may use for any number of densities.
     *
     * @param spread standard deviations from the mode to the outer abscissae, the paper's c
     * @param startingPoints number of abscissae at first, the paper's L
     * @param bracketMargin widening of the mode's bracket, the paper's kappa
     */
    AdaptiveRejectionSampler(double spread, int startingPoints, double bracketMargin) {
        this.spread = Require.positive("The spread of the abscissae", spread);
        this.startingPoints = Require.atLeast("The number of abscissae", startingPoints, 2);
        this.bracketMargin = Require.positive("The margin of the bracket", bracketMargin);
        int capacity = startingPoints + MOST_UPDATES;
        abscissae = new double[capacity];
        heights = new double[capacity];
        slopes = new double[capacity];
        upperHull = new PiecewiseExponential(capacity);
    }

    /** Returns a draw; the start only guides the search for the mode. */
    double sample(ConcaveLogDensity density, double start, RandomStream random) {
        placeAbscissae(density, ConcaveMode.find(density, start, bracketMargin)); // Step 8
        buildUpperHull();
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double x = upperHull.sample(random); // Step 9
            double level = upperHull.logDensity(x) - random.exponential(); // Step 10, as log(u)
            if (level <= lowerHull(x)) { // Step 11
                return x;
            }
            double height = Require.logDensity(density.at(x) - peak);
            if (level <= height) { // Step 12
                return x;
            }
            if (height > -MOST_FALL && count < abscissae.length) { // Step 13
                insert(x, height, density.slope());
                buildUpperHull();
            }
        }
        throw new ArithmeticException("Adaptive rejection sampling accepted no draw.");
    }

    private void placeAbscissae(ConcaveLogDensity density, double mode) {
        double reach = spread / Math.sqrt(density.curvature());
        peak = density.at(mode);
        count = 0;
        double left = placeEnd(density, mode, -reach);
        double right = placeEnd(density, mode, reach);
        for (int i = 1; i < startingPoints - 1; i++) {
            double x = left + (right - left) * i / (startingPoints - 1);
            double height = density.at(x) - peak;
            insert(x, height, density.slope());
        }
    }

    private double placeEnd(ConcaveLogDensity density, double mode, double reach) {
        double tooNear = 0;
        double tooFar = Double.NaN;
        double distance = reach;
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double height = Require.logDensity(density.at(mode + distance) - peak);
            if (height < -MOST_FALL) {
                tooFar = distance;
            } else if (height > -LEAST_FALL || !(density.slope() * reach < 0)) {
                tooNear = distance;
            } else {
                insert(mode + distance, height, density.slope());
                return mode + distance;
            }
            distance = Double.isNaN(tooFar) ? 2 * distance : (tooNear + tooFar) / 2;
        }
        throw new ArithmeticException("A conditional posterior is narrower than rounding error.");
    }

    private void insert(double x, double height, double slope) {
        int at = count++;
        for (; at > 0 && abscissae[at - 1] > x; at--) {
            abscissae[at] = abscissae[at - 1];
            heights[at] = heights[at - 1];
            slopes[at] = slopes[at - 1];
        }
        abscissae[at] = x;
        heights[at] = height;
        slopes[at] = slope;
    }

    private void buildUpperHull() {
        upperHull.clear(Double.NEGATIVE_INFINITY);
        for (int i = 0; i < count; i++) {
            double right = i == count - 1 ? Double.POSITIVE_INFINITY : tangentsMeet(i);
            upperHull.add(right, abscissae[i], heights[i], slopes[i]);
        }
    }

    /** Every tangent bounds the density, so rounding error here costs efficiency only. */
    private double tangentsMeet(int i) {
        double gap = abscissae[i + 1] - abscissae[i];
        double turn = slopes[i] - slopes[i + 1];
        double along = turn > 0 ? (heights[i + 1] - heights[i] - gap * slopes[i + 1]) / turn : gap / 2;
        return Kernels.clamp(abscissae[i] + along, abscissae[i], abscissae[i + 1]);
    }

    private double lowerHull(double x) {
        for (int i = 1; i < count && x >= abscissae[0]; i++) {
            if (x < abscissae[i]) {
                double share = (x - abscissae[i - 1]) / (abscissae[i] - abscissae[i - 1]);
                return heights[i - 1] + share * (heights[i] - heights[i - 1]);
            }
        }
        return Double.NEGATIVE_INFINITY;
    }
}
