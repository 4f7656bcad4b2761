package gsbps.univariate;

import gsbps.math.RandomStream;
import gsbps.math.Require;
import java.util.Arrays;
import java.util.List;

/**
 * A piecewise-exponential likeness of a density on an interval, to propose from in a Metropolis
 * step. It is positive on the whole interval, so that no tail is cut off.
 */
public final class DensityTable {
    /** Cells are halved until the log density bends by less than this within each. */
    private static final double MOST_BEND = 0.1;

    /** Below this fall from the highest point, a stretch needs no detail. */
    private static final double DEPTH = 10;

    /** The table never falls further than this, since a sampler would stick where it did. */
    private static final double FLOOR = 40;

    /** Steps go no longer than this while there is mass, lest they jump over a second mode. */
    private static final double LONGEST_STEP = 3;

    private static final int MOST_POINTS = 128;

    private final double[] knots;
    private final PiecewiseExponential shape;
    private final double logMass;

    private DensityTable(double[] knots, double[] heights) {
        this.knots = knots;
        double highest = Double.NEGATIVE_INFINITY;
        for (double height : heights) {
            highest = Math.max(highest, height);
        }
        shape = new PiecewiseExponential(knots.length);
        shape.clear(knots[0]);
        for (int i = 1; i < knots.length; i++) {
            double left = Math.max(heights[i - 1] - highest, -FLOOR);
            double right = Math.max(heights[i] - highest, -FLOOR);
            shape.add(knots[i], knots[i], right, (right - left) / (knots[i] - knots[i - 1]));
        }
        logMass = Math.log(shape.mass());
    }

    /** Tabulates a density, starting from a point where it is substantial. */
    public static DensityTable of(LogDensity density, double start, double lower, double upper) {
        Survey survey = new Survey(density);
        survey.add(start);
        survey.walk(start, lower);
        survey.walk(start, upper);
        survey.refine();
        return new DensityTable(
                Arrays.copyOf(survey.places, survey.count), Arrays.copyOf(survey.heights, survey.count));
    }

    /** Returns the equal mixture of tables on one interval. */
    public static DensityTable average(List<DensityTable> tables) {
        double[] all = new double[0];
        for (DensityTable table : tables) {
            int from = all.length;
            all = Arrays.copyOf(all, from + table.knots.length);
            System.arraycopy(table.knots, 0, all, from, table.knots.length);
        }
        double[] knots = thinned(all, Math.max(1, tables.size() / 3));
        double[] heights = new double[knots.length];
        for (int i = 0; i < knots.length; i++) {
            double sum = 0;
            for (DensityTable table : tables) {
                sum += Math.exp(table.logDensity(knots[i]));
            }
            heights[i] = Math.log(sum);
        }
        return new DensityTable(knots, heights);
    }

    /** Returns this table plus a share of a power of it, which fattens the tails. */
    public DensityTable withHeavierTails(double share, double power) {
        double[] heights = new double[knots.length];
        for (int i = 0; i < knots.length; i++) {
            double height = shape.logDensity(knots[i]);
            heights[i] = Math.log(Math.exp(height) + share * Math.exp(power * height));
        }
        return new DensityTable(knots, heights);
    }

    /** Returns some of the values, sorted and distinct, with the lowest and highest among them. */
    private static double[] thinned(double[] values, int stride) {
        Arrays.sort(values);
        double last = values[values.length - 1];
        int count = 1;
        for (int i = stride; i < values.length; i += stride) {
            if (values[i] > values[count - 1] && values[i] < last) {
                values[count++] = values[i];
            }
        }
        values[count++] = last;
        return Arrays.copyOf(values, count);
    }

    /** Returns a draw. */
    public double sample(RandomStream random) {
        return shape.sample(random);
    }

    /** Returns the normalised log density of the table. */
    public double logDensity(double x) {
        return shape.logDensity(x) - logMass;
    }

    /** The points at which a density has been evaluated, in order. */
    private static final class Survey {
        private final LogDensity density;
        private final double[] places = new double[MOST_POINTS];
        private final double[] heights = new double[MOST_POINTS];
        private int count;
        private double highest = Double.NEGATIVE_INFINITY;

        Survey(LogDensity density) {
            this.density = density;
        }

        double add(double x) {
            double height = Require.logDensity(density.at(x));
            int at = count++;
            for (; at > 0 && places[at - 1] > x; at--) {
                places[at] = places[at - 1];
                heights[at] = heights[at - 1];
            }
            places[at] = x;
            heights[at] = height;
            highest = Math.max(highest, height);
            return height;
        }

        void walk(double start, double end) {
            double x = start;
            double step = 1;
            while (x != end) {
                x = Math.abs(end - x) <= step ? end : x + Math.copySign(step, end - start);
                boolean negligible = add(x) < highest - 4 * DEPTH;
                step = negligible ? 4 * step : Math.min(1.5 * step, LONGEST_STEP);
            }
        }

        /** Halves, again and again, the cell in which a straight line misplaces the most mass. */
        void refine() {
            while (count < MOST_POINTS) {
                int worst = 0;
                double worstError = MOST_BEND;
                for (int i = 1; i < count; i++) {
                    double fall = highest - Math.max(heights[i - 1], heights[i]);
                    double width = places[i] - places[i - 1];
                    double error = Math.max(bend(i - 1), bend(i)) * width * width / 8 / (1 + fall);
                    if (fall < DEPTH && error > worstError && width > 1e-9) {
                        worst = i;
                        worstError = error;
                    }
                }
                if (worst == 0) {
                    return;
                }
                add((places[worst - 1] + places[worst]) / 2);
            }
        }

        /** Returns the size of the second derivative at a point, from its neighbours. */
        private double bend(int i) {
            if (i == 0 || i == count - 1) {
                return 0;
            }
            double before = (floored(i) - floored(i - 1)) / (places[i] - places[i - 1]);
            double after = (floored(i + 1) - floored(i)) / (places[i + 1] - places[i]);
            return 2 * Math.abs(after - before) / (places[i + 1] - places[i - 1]);
        }

        private double floored(int i) {
            return Math.max(heights[i] - highest, -1.6 * DEPTH);
        }
    }
}
