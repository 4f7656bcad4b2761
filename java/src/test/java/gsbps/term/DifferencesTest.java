package gsbps.term;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DifferencesTest {
    private static final double EPSILON = 1e-6;
    private static final double TAU = 0.3;
    private static final double LAMBDA = 2;

    /** A term's coefficients start here, behind those of other terms. */
    private static final int FIRST = 2;

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {4, 5, 7, 20})
    void matchesTheDenseMatrix(int k) {
        for (int order = 1; order <= 3; order++) {
            for (double epsilon : new double[] {EPSILON, 0}) {
                assertMatchesDense(k, order, false, epsilon);
                assertMatchesDense(k, order, true, epsilon);
            }
        }
    }

    private void assertMatchesDense(int k, int order, boolean cyclic, double epsilon) {
        Precision precision = differences(k, order, cyclic, epsilon);
        double[] omega = random.doubles(precision.localWeights(), 0.1, 3).toArray();
        RealMatrix differences = Splines.differences(k, order, cyclic);
        assertRootMatches(differences, omega, precision.roots().get(0));
        assertRootMatches(differences, Spec.NONE, precision.roots().get(0));
        assertRootMatches(
                MatrixUtils.createRealIdentityMatrix(k),
                Spec.NONE,
                precision.roots().get(1));
        double[] weights = new double[2];
        precision.weigh(new double[] {LAMBDA}, weights);
        assertArrayEquals(new double[] {LAMBDA, epsilon == 0 ? TAU : LAMBDA * epsilon}, weights);
        int rank = new SingularValueDecomposition(Splines.penalty(differences, omega, epsilon)).getRank();
        assertEquals(rank, precision.rank(0));
        assertEquals(rank * Math.log(LAMBDA), precision.logDeterminant(new double[] {LAMBDA}), 1e-12);
    }

    @Test
    void anySparseRootMatchesItsDenseMatrix() {
        RealMatrix dense = MatrixUtils.createRealMatrix(new double[][] {{2, 0, 0, -1}, {0, 0, 0, 0}, {0.5, 3, 0, 1}});
        Root root = new Root(
                3,
                4,
                (row, entries) -> IntStream.range(0, 4)
                        .filter(column -> dense.getEntry(row, column) != 0)
                        .forEach(column -> entries.add(column, dense.getEntry(row, column))));
        assertRootMatches(dense, Spec.NONE, root);
        assertRootMatches(dense, new double[] {0.3, 1, 2}, root);
        assertRootMatches(MatrixUtils.createRealIdentityMatrix(2), new double[] {0.3, 2}, Root.identity(2));
    }

    private void assertRootMatches(RealMatrix matrix, double[] omega, Root root) {
        int k = matrix.getColumnDimension();
        double[] all = random.doubles(FIRST + k, -2, 2).toArray();
        double[] theta = Arrays.copyOfRange(all, FIRST, all.length);
        RealMatrix dense = Splines.penalty(matrix, omega.length > 0 ? omega : Spec.ones(matrix.getRowDimension()), 0);
        double[] product = dense.operate(theta);
        double[] gradient = new double[all.length];
        double energy = MathArrays.linearCombination(theta, product);
        assertEquals(energy, root.evaluate(all, FIRST, omega, LAMBDA, gradient), 1e-10);
        assertEquals(energy, root.energy(all, FIRST, omega), 1e-10);
        assertArrayEquals(new double[FIRST], Arrays.copyOf(gradient, FIRST));
        for (int i = 0; i < k; i++) {
            assertEquals(dense.getEntry(i, i), root.diagonal(i, omega), 1e-12);
            assertEquals(product[i], root.product(i, all, FIRST, omega), 1e-11);
            assertEquals(-LAMBDA * product[i], gradient[FIRST + i], 1e-11);
        }
        for (int row = 0; row < matrix.getRowDimension(); row++) {
            assertEquals(matrix.operate(theta)[row], root.times(row, all, FIRST), 1e-12);
        }
    }

    @Test
    void givesProposition1sFormulasForOrder2() {
        double[] t = random.doubles(6, -2, 2).toArray();
        assertConditionalPriors(2, t, new double[] {1, 5, 6, 6, 5, 1}, new double[] {
            2 * t[1] - t[2],
            4 * t[2] + 2 * t[0] - t[3],
            4 * (t[1] + t[3]) - (t[0] + t[4]),
            4 * (t[2] + t[4]) - (t[1] + t[5]),
            4 * t[3] + 2 * t[5] - t[2],
            2 * t[4] - t[3]
        });
    }

    @Test
    void givesProposition1sFormulasForOrder3() {
        double[] t = random.doubles(7, -2, 2).toArray();
        assertConditionalPriors(3, t, new double[] {1, 10, 19, 20, 19, 10, 1}, new double[] {
            3 * (t[1] - t[2]) + t[3],
            12 * t[2] - 6 * t[3] + 3 * t[0] + t[4],
            15 * t[3] + 12 * t[1] - 6 * t[4] - 3 * t[0] + t[5],
            15 * (t[2] + t[4]) - 6 * (t[1] + t[5]) + (t[0] + t[6]),
            15 * t[3] + 12 * t[5] - 6 * t[2] - 3 * t[6] + t[1],
            12 * t[4] - 6 * t[3] + 3 * t[6] + t[2],
            3 * (t[5] - t[4]) + t[3]
        });
    }

    private static Precision differences(int k, int order, boolean cyclic, double epsilon) {
        Prior prior = new Prior(1, 1, 1, 1, 1, epsilon, TAU);
        return new Differences(
                new Basis(k, cyclic), false, new SmoothTerm.Smoothing(order, prior, new Adaptation(6, 3)));
    }

    /** The paper's z has epsilon added, which is the other root's part. */
    private static void assertConditionalPriors(int order, double[] theta, double[] z, double[] psi) {
        Root root = differences(theta.length, order, false, EPSILON).roots().get(0);
        for (int i = 0; i < theta.length; i++) {
            assertEquals(z[i], root.diagonal(i, Spec.NONE), 1e-13);
            assertEquals(psi[i], z[i] * theta[i] - root.product(i, theta, 0, Spec.NONE), 1e-12);
        }
    }
}
