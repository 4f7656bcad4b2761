package gsbps.term;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.math.SparseRow;
import gsbps.testing.Factor;
import gsbps.testing.Penalties;
import gsbps.testing.Product;
import gsbps.testing.Series;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the Kronecker product of dense rows. */
class ProductDesignTest {
    private static final int ROWS = 40;

    /** Coefficients of other terms that come before the product's. */
    private static final int FIRST = 3;

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "groups",
                "splines splines",
                "cyclic splines",
                "by splines cyclic",
                "splines cyclic splines",
                "groups splines",
                "by groups columns",
                "groups four",
                "columns four columns"
            })
    void multipliesAsTheDenseDesignDoes(String margins) {
        List<Factor> factors =
                Arrays.stream(margins.split(" ")).map(this::factor).toList();
        int size = factors.stream().mapToInt(Factor::size).reduce(1, Math::multiplyExact);
        Product product = new Product(Penalties.uncorrelatedSlopes(size, 1), false, factors);
        int[] rows = random.ints(25, 0, ROWS).toArray();
        RealMatrix dense =
                product.design().getSubMatrix(rows, IntStream.range(0, size).toArray());
        Design design = product.term(Series.PRIOR).design(rows);

        double[] theta = random.doubles(FIRST + size, -1, 1).toArray();
        double[] eta = Spec.ones(rows.length);
        design.addTo(eta, theta, FIRST);
        assertArrayEquals(MathArrays.ebeAdd(Spec.ones(rows.length), dense.operate(own(theta))), eta, 1e-12);

        double[] gradient = theta.clone();
        design.addGradient(eta, gradient, FIRST);
        assertArrayEquals(Arrays.copyOf(theta, FIRST), Arrays.copyOf(gradient, FIRST));
        assertArrayEquals(MathArrays.ebeAdd(own(theta), dense.preMultiply(eta)), own(gradient), 1e-12);

        for (int row = 0; row < rows.length; row++) {
            SparseRow entries = new SparseRow();
            design.append(row, FIRST, entries);
            double[] whole = new double[theta.length];
            IntStream.range(0, entries.count()).forEach(at -> whole[entries.column(at)] += entries.value(at));
            assertArrayEquals(dense.getRow(row), own(whole), 1e-14);
            assertEquals(dense.getRowVector(row).getNorm() > 0, entries.count() > 0);
        }
    }

    private static double[] own(double[] all) {
        return Arrays.copyOfRange(all, FIRST, all.length);
    }

    /** Four plain columns take the loop that is written for B-splines. A {@code by} is 0 in some rows. */
    private Factor factor(String kind) {
        return switch (kind) {
            case "groups" -> Factor.groups(random.ints(ROWS, 0, 3).toArray(), 3);
            case "splines" -> Factor.splines(column(), 6, false);
            case "cyclic" -> Factor.splines(column(), 5, true);
            case "by" ->
                Factor.columns(random.ints(ROWS, -1, 3).asDoubleStream().toArray());
            case "four" -> Factor.columns(column(), column(), column(), column());
            default -> Factor.columns(column(), column());
        };
    }

    private double[] column() {
        return random.doubles(ROWS).toArray();
    }
}
