package gsbps.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;

/** The products that R's formulas make. */
public final class Products {
    private Products() {}

    /** Returns a surface with penalties of order 2. It may be cyclic in its second covariate. */
    public static Product surface(double tau, double[] x, double[] z, int k, boolean cyclic) {
        return Product.centred(
                Penalties.tensor(tau, Splines.differences(k, 2, false), Splines.differences(k, 2, cyclic)),
                Factor.splines(x, k, false),
                Factor.splines(z, k, cyclic));
    }

    public static Product interaction(double tau, double[] x, double[] z, int k) {
        RealMatrix differences = Splines.differences(k, 2, false);
        return Product.of(
                Penalties.tensor(
                        tau,
                        differences.multiply(Factor.contrasts(x, k)),
                        differences.multiply(Factor.contrasts(z, k))),
                Factor.centredSplines(x, k),
                Factor.centredSplines(z, k));
    }

    public static Product curves(int[] levels, int groups, double[] x, int k) {
        return Product.of(
                Penalties.curves(groups, k, 2, false), Factor.groups(levels, groups), Factor.splines(x, k, false));
    }

    public static Product slopes(int[] levels, int groups, boolean correlated, double[]... columns) {
        DensePrior prior = correlated
                ? new CorrelatedSlopes(groups, columns.length)
                : Penalties.uncorrelatedSlopes(groups, columns.length);
        return Product.of(prior, Factor.groups(levels, groups), Factor.columns(columns));
    }

    /** Returns series whose values, one series after another, each enter so many rows in turn. */
    public static Product series(int rowsEach, double[]... times) {
        int count = Arrays.stream(times).mapToInt(own -> own.length).sum();
        int[] places =
                IntStream.range(0, rowsEach * count).map(row -> row / rowsEach).toArray();
        return Product.of(new StationarySeries(times), Factor.groups(places, count));
    }
}
