package gsbps.bridge;

import static gsbps.testing.Spec.NONE;

import gsbps.family.Distribution;
import gsbps.testing.Factor;
import gsbps.testing.Product;
import gsbps.testing.Products;
import gsbps.testing.Spec;
import gsbps.testing.StationarySeries;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;

/** A recipe for an awkward data set, which is standardised as R would do it. */
record GeneratedData(
        GeneratedLikelihood likelihood, Terms terms, Trouble trouble, int rows, int logMean, int k, long seed) {
    /** As in {@link Spec}'s prior. */
    private static final double TAU = 1e-5;

    private static final double TINY = 1e-12;

    enum Terms {
        PAPER,
        LINEAR,
        CENTRED,
        CYCLIC,
        ADAPTIVE,
        BY_NUMBER,
        BY_FACTOR,
        GROUPS,
        ADDITIVE,
        SURFACE,
        INTERACTION,
        CURVES,
        SLOPES,
        SERIES
    }

    enum Trouble {
        NOTHING,
        SPIKE,
        GAP,
        TIES,
        ZEROS,
        CONSTANT,
        SEPARATION
    }

    Spec spec() {
        Random random = new Random(seed);
        double[] x = random.doubles(rows).map(this::position).toArray();
        x[0] = 0;
        x[1] = 1;
        double[] y =
                Arrays.stream(x).map(position -> response(position, random)).toArray();
        if (trouble == Trouble.SPIKE) {
            y[2] = isShare() ? 1 : Math.ceil(1e4 * (y[2] + 1));
        }
        double[] weights = new double[isShare() && supports(1) ? rows : 0];
        Arrays.fill(weights, trials());
        y = standardised(y);
        Spec spec = new Spec(likelihood.family(), y, weights);
        // Only the paper's model has no intercept, which the other likelihoods need.
        addTerms(spec, terms == Terms.PAPER && !likelihood.isPlain() ? Terms.CENTRED : terms, x, random);
        likelihood.complete(spec, x, y, random);
        return spec;
    }

    private double position(double uniform) {
        return switch (trouble) {
            case GAP -> uniform / 10 + (uniform < 0.5 ? 0 : 0.9);
            case TIES -> Math.rint(2 * uniform) / 2;
            default -> uniform;
        };
    }

    private boolean supports(double y) {
        return Distribution.named(likelihood.family()).supports(y);
    }

    private boolean isShare() {
        return !supports(2);
    }

    private double trials() {
        return Math.pow(10, Math.max(0, logMean));
    }

    private double response(double x, Random random) {
        double mean = Math.pow(10, logMean) * Math.exp(Math.sin(6 * x) - 1);
        double size = switch (trouble) {
            case CONSTANT -> trials();
            case SEPARATION -> x < 0.5 ? 0 : trials();
            case ZEROS -> x < 0.7 || seed % 3 == 0 ? 0 : mean;
            default -> Math.abs(mean + Math.sqrt(mean) * Math.min(1, mean) * random.nextGaussian());
        };
        if (isShare() && !supports(1)) {
            return size / trials();
        }
        if (!isShare() && supports(0.5)) {
            return supports(0) && !supports(-1) ? size : Math.max(size, TINY);
        }
        double count = Math.floor(size + random.nextDouble());
        return isShare() ? Math.min(1, count / trials()) : count;
    }

    /** Beta shares are moved just inside their limits, and counts beyond the top level get that level. */
    private double[] standardised(double[] y) {
        if (isShare() && !supports(1)) {
            return Arrays.stream(y)
                    .map(share -> Math.max(TINY, Math.min(1 - TINY, share)))
                    .toArray();
        }
        if (isShare() || !supports(0.5)) {
            return Arrays.stream(y).map(count -> supports(count) ? count : 2).toArray();
        }
        boolean positive = !supports(-1);
        double centre = positive ? 0 : StatUtils.mean(y);
        double scale = positive
                ? StatUtils.geometricMean(
                        Arrays.stream(y).filter(value -> value > 0).toArray())
                : Math.sqrt(StatUtils.variance(y));
        return Arrays.stream(y)
                .map(value -> (value - centre) / (scale > 0 ? scale : 1))
                .toArray();
    }

    private void addTerms(Spec spec, Terms kind, double[] x, Random random) {
        int order = 1 + random.nextInt(3);
        if (kind == Terms.PAPER) {
            spec.prior(1e-4, 1e-4, 2, 1e-4, 1e-4, 1e-6, 1e-5).smooth(x, k, order, false);
            return;
        }
        double[] other = random.doubles(rows).toArray();
        double[] level = Arrays.stream(other).map(Math::rint).toArray();
        double[] otherLevel = Arrays.stream(level).map(value -> 1 - value).toArray();
        int[] groups = random.ints(rows, 0, k).toArray();
        spec.column(Spec.ones(rows));
        switch (kind) {
            case LINEAR -> spec.column(StatUtils.normalize(x));
            case CYCLIC -> spec.smooth(x, NONE, k, order, Spec.ones(k), true, NONE);
            case ADAPTIVE -> spec.smooth(x, NONE, k, order, Spec.ones(k), false, new double[] {6, 3});
            case BY_NUMBER -> spec.column(other).smooth(x, other, k, order, Spec.ones(k), false, NONE);
            case BY_FACTOR ->
                spec.column(level)
                        .smooth(x, level, k, order, Spec.ones(k), false, NONE)
                        .smooth(x, otherLevel, k, order, Spec.ones(k), false, NONE);
            case GROUPS -> spec.groups(groups, k);
            case ADDITIVE ->
                spec.smooth(x, k, order, true).smooth(other, k, 2, true).groups(groups, k);
            case CENTRED -> spec.smooth(x, k, order, true);
            default -> product(x, other, groups, random).addTo(spec);
        }
    }

    /** Products are kept small, because the test's own matrices are dense. */
    private Product product(double[] x, double[] other, int[] groups, Random random) {
        int side = 4 + k % 3;
        double[][] columns = {Spec.ones(rows), StatUtils.normalize(x), StatUtils.normalize(other)};
        return switch (terms) {
            case SURFACE -> Products.surface(TAU, x, other, side, random.nextBoolean());
            case INTERACTION -> Products.interaction(TAU, x, other, side);
            case CURVES -> Products.curves(groups, k, x, side);
            case SLOPES -> Products.slopes(groups, k, random.nextBoolean(), Arrays.copyOf(columns, 2 + k % 2));
            default -> series(x, random.nextBoolean());
        };
    }

    /** Rows with the same position share a value of the series. */
    private static Product series(double[] x, boolean whole) {
        double[] positions = Arrays.stream(x).distinct().sorted().toArray();
        double[] times = new double[positions.length];
        Arrays.setAll(times, i -> whole ? i + Math.floor(positions[i] * times.length) : positions[i] * times.length);
        int[] places = Arrays.stream(x)
                .mapToInt(position -> Arrays.binarySearch(positions, position))
                .toArray();
        return Product.of(new StationarySeries(times), Factor.groups(places, times.length));
    }
}
