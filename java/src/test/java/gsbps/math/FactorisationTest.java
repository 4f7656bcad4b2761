package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Bordered;
import gsbps.testing.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The oracle is commons-math3's dense factor, since one of the classes uses EJML's. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class FactorisationTest {
    private final Random random = new Random(1);
    private final boolean sparse;

    FactorisationTest(boolean sparse) {
        this.sparse = sparse;
    }

    private MatrixShape shape(int band, int border) {
        return sparse
                ? Bordered.sparseShape(band + border, Bordered.pattern(band, border))
                : new BorderedBand(band, border);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "4, 0", "30, 0", "200, 0", "0, 1", "0, 7", "1, 3", "5, 1", "25, 12"})
    void matchesTheDenseFactor(int band, int border) {
        assertMatchesTheDenseFactor(shape(band, border), Bordered.pattern(band, border), random);
    }

    static void assertMatchesTheDenseFactor(MatrixShape shape, List<int[]> pattern, Random random) {
        Factorisation factor = shape.newFactorisation();
        factor.factorise(Bordered.random(shape, pattern, random).flat());
        Bordered matrix = Bordered.random(shape, pattern, random);
        double[] before = matrix.flat().clone();
        factor.factorise(matrix.flat());
        assertArrayEquals(before, matrix.flat());

        RealMatrix root = Dense.cholesky(
                        MatrixUtils.createRealMatrix(matrix.dense().get2DData()))
                .getL();
        double logDeterminant = 0;
        for (int i = 0; i < shape.size(); i++) {
            logDeterminant += Math.log(root.getEntry(i, i));
        }
        assertEquals(logDeterminant, factor.logDeterminant(), 1e-10);
        double[] x = random.doubles(shape.size(), -1, 1).toArray();
        assertArrayEquals(x, root.operate(applied(factor::solve, x)), 1e-12);
        assertArrayEquals(x, root.preMultiply(applied(factor::solveTransposed, x)), 1e-12);
        assertArrayEquals(root.preMultiply(x), applied(factor::multiplyTransposed, x), 1e-12);
    }

    /** A factor that depended on the one before it would make a chain irreversible. */
    @ParameterizedTest
    @CsvSource({"25, 12, 25", "25, 12, 31", "25, 12, 24", "0, 7, 0", "30, 0, 4"})
    void reusingAFactorChangesNoBit(int band, int border, int firstChanged) {
        MatrixShape shape = shape(band, border);
        double[] matrix =
                Bordered.random(shape, Bordered.pattern(band, border), random).flat();
        Factorisation known = shape.newFactorisation();
        known.factorise(matrix);
        for (int row = firstChanged; row < shape.size(); row++) {
            matrix[shape.index(row, row)] += random.nextDouble();
        }
        double cost = assertReuseIsExact(shape, matrix, known, firstChanged, random);
        assertEquals(sparse ? firstChanged > 0 : band > 0 && firstChanged >= band, cost < shape.factorisationCost());
    }

    @Test
    void norDoesAFactorThatNeededMoreRidge() {
        MatrixShape shape = shape(1, 1);
        double[] matrix = new double[shape.length()];
        matrix[shape.index(0, 0)] = 1;
        matrix[shape.index(1, 0)] = 1;
        Factorisation[] known = {shape.newFactorisation(), shape.newFactorisation()};
        double[] corners = {1 - 1e-6, 2};
        for (int i = 0; i < 2; i++) {
            matrix[shape.index(1, 1)] = corners[i];
            known[i].factorise(matrix);
        }
        for (int i = 0; i < 2; i++) {
            matrix[shape.index(1, 1)] = corners[1 - i];
            assertReuseIsExact(shape, matrix, known[i], 1, random);
        }
    }

    static double assertReuseIsExact(
            MatrixShape shape, double[] matrix, Factorisation known, int firstChanged, Random random) {
        Factorisation fresh = shape.newFactorisation();
        fresh.factorise(matrix);
        Factorisation reused = shape.newFactorisation();
        double cost = reused.refactorise(matrix, known, firstChanged);
        double[] x = random.doubles(shape.size(), -1, 1).toArray();
        assertEquals(fresh.logDeterminant(), reused.logDeterminant());
        assertArrayEquals(applied(fresh::solve, x), applied(reused::solve, x));
        return cost;
    }

    @ParameterizedTest
    @CsvSource({"1e-60", "1e60"})
    void determinantNeitherOverflowsNorUnderflows(double diagonal) {
        MatrixShape shape = shape(500, 2);
        double[] matrix = new double[shape.length()];
        for (int i = 0; i < shape.size(); i++) {
            matrix[shape.index(i, i)] = diagonal;
        }
        Factorisation factor = shape.newFactorisation();
        factor.factorise(matrix);
        assertEquals(shape.size() * Math.log(diagonal) / 2, factor.logDeterminant(), 1e-8);
    }

    @Test
    void aSingularMatrixGetsAnInvertibleFactor() {
        MatrixShape shape = shape(2, 2);
        double[] ones = new double[shape.length()];
        for (int row = 0; row < shape.size(); row++) {
            for (int column = 0; column <= row; column++) {
                ones[shape.index(row, column)] = 1;
            }
        }
        Factorisation factor = shape.newFactorisation();
        factor.factorise(ones);
        assertTrue(Double.isFinite(factor.logDeterminant()));
        double[] x = {1, -2, 3, 4};
        double[] solved = applied(factor::solveTransposed, x);
        assertTrue(Arrays.stream(solved).allMatch(Double::isFinite));
        assertArrayEquals(x, applied(factor::multiplyTransposed, solved), 1e-6);
    }

    private static double[] applied(Consumer<double[]> operation, double[] x) {
        double[] copy = x.clone();
        operation.accept(copy);
        return copy;
    }
}
