package gsbps.term;

import gsbps.math.Require;

/**
 * The prior of an adaptive penalty's local weights. Each weight is a product of independent gamma
 * factors of mean 1: one of its own (Lang and Brezger, 2004), which allows a jump, and one for each
 * region that holds it, which allows a rough or a smooth stretch. The differences are divided into
 * regions four times over, with borders that mostly do not coincide.
 *
 * <p>The joint prior is proportional to the factors' gamma densities times lambda^(rank / 2)
 * sqrt(prod(omega)) exp(-lambda theta' P theta / 2), which keeps every factor conjugate.
 *
 * @param df twice the shape of a weight's own factor, or 0 for a penalty that does not adapt
 * @param regionShape shape of a region's factor, or infinity for no regions
 */
public record Adaptation(double df, double regionShape) {
    /** For a penalty whose weights are all 1. */
    public static final Adaptation NONE = new Adaptation(0, Double.POSITIVE_INFINITY);

    private static final int[] REGIONS = {2, 3, 5, 8};

    /** Checks the constants. */
    public Adaptation {
        Require.that(df >= 0 && Double.isFinite(df), "adaptive_df", "positive and finite", df);
        Require.that(regionShape > 0, "adaptive_shape", "positive", regionShape);
    }

    /** Takes both constants, or none. */
    static Adaptation of(double[] constants) {
        if (constants.length == 0) {
            return NONE;
        }
        Require.length("an adaptation", constants.length, 2);
        return new Adaptation(constants[0], constants[1]);
    }

    /** Returns the number of layers of factors; layer 0 holds the weights' own. */
    public int layers() {
        if (df == 0) {
            return 0;
        }
        return Double.isFinite(regionShape) ? 1 + REGIONS.length : 1;
    }

    /** Returns the number of factors in a layer. */
    public int factors(int layer, int differences) {
        return layer == 0 ? differences : Math.min(REGIONS[layer - 1], differences);
    }

    /** Returns the number of factors in all layers. */
    public int allFactors(int differences) {
        int count = 0;
        for (int layer = 0; layer < layers(); layer++) {
            count += factors(layer, differences);
        }
        return count;
    }

    /** Returns the shape, which is also the rate, of the factors in a layer. */
    public double shape(int layer) {
        return layer == 0 ? df / 2 : regionShape;
    }

    /** Returns the first difference under a factor; the next factor's is its end. */
    public int start(int layer, int factor, int differences) {
        return layer == 0 ? factor : factor * differences / factors(layer, differences);
    }
}
