package gsbps.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PenaltyTest {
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
        Penalty penalty = Penalty.ofDifferences(k, order, cyclic, prior(epsilon), new Adaptation(6, 3));
        double[] omega = random.doubles(penalty.differences(), 0.1, 3).toArray();
        double[] all = random.doubles(FIRST + k, -2, 2).toArray();
        double[] theta = Arrays.copyOfRange(all, FIRST, all.length);
        RealMatrix differences = Splines.differences(k, order, cyclic);
        RealMatrix scaled = Splines.penalty(differences, omega, epsilon);
        RealMatrix dense = scaled.scalarMultiply(LAMBDA)
                .add(MatrixUtils.createRealIdentityMatrix(k).scalarMultiply(epsilon == 0 ? TAU : 0));
        double[] product = dense.operate(theta);

        double[] gradient = new double[all.length];
        double quadratic = penalty.evaluate(all, FIRST, omega, LAMBDA, gradient);
        assertEquals(MathArrays.linearCombination(theta, product), quadratic, 1e-10);
        assertEquals(
                MathArrays.linearCombination(theta, scaled.operate(theta)),
                penalty.roughness(all, FIRST, omega),
                1e-10);
        assertEquals(new SingularValueDecomposition(scaled).getRank(), penalty.rank(k));
        assertArrayEquals(new double[FIRST], Arrays.copyOf(gradient, FIRST));
        for (int i = 0; i < k; i++) {
            assertEquals(dense.getEntry(i, i), penalty.diagonal(i, omega, LAMBDA), 1e-12);
            assertEquals(product[i], penalty.product(i, all, FIRST, omega, LAMBDA), 1e-11);
            assertEquals(-product[i], gradient[FIRST + i], 1e-11);
        }
        for (int i = 0; i < omega.length; i++) {
            assertEquals(differences.operate(theta)[i], penalty.difference(i, all, FIRST), 1e-12);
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

    private static Prior prior(double epsilon) {
        return new Prior(1, 1, 1, 1, 1, epsilon, TAU);
    }

    private static void assertConditionalPriors(int order, double[] theta, double[] z, double[] psi) {
        Penalty penalty = Penalty.ofDifferences(theta.length, order, false, prior(EPSILON), Adaptation.NONE);
        double[] omega = new double[penalty.differences()];
        Arrays.fill(omega, 1);
        for (int i = 0; i < theta.length; i++) {
            assertEquals(z[i] + EPSILON, penalty.diagonal(i, omega, 1), 1e-13);
            assertEquals(psi[i], (z[i] + EPSILON) * theta[i] - penalty.product(i, theta, 0, omega, 1), 1e-12);
        }
    }
}
