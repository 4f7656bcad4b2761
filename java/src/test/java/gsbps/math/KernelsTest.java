package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Gamma;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private final Random random = new Random(1);

    @Test
    void arrayExponentialHasItsStatedError() {
        double[] x = random.doubles(100_000, -40, 40).toArray();
        double[] out = new double[x.length];
        Kernels.exp(x, out, x.length);
        for (int i = 0; i < x.length; i++) {
            assertEquals(1, out[i] / StrictMath.exp(x[i]), 2e-13);
        }
    }

    @Test
    void arrayExponentialSaturatesKeepsNaNAndStopsAtItsCount() {
        double[] x = {-1e300, 699, 1e300, Double.NaN, 1};
        double[] out = new double[x.length];
        Kernels.exp(x, out, 4);
        assertEquals(0, out[0]);
        assertEquals(1, out[1] / StrictMath.exp(699), 1e-15);
        assertEquals(1, out[2] / StrictMath.exp(700), 1e-15);
        assertTrue(Double.isNaN(out[3]));
        assertEquals(0, out[4]);
    }

    @Test
    void logarithmIsPreciseOverAllMagnitudes() {
        for (int i = 0; i < 100_000; i++) {
            double x = Math.exp(random.nextDouble(-1, 1) * (i % 2 == 0 ? 1 : 700));
            double exact = StrictMath.log(x);
            assertEquals(exact, Kernels.log(x), 2e-15 + 2 * Math.ulp(exact));
        }
        for (double x : new double[] {0, -1, Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NaN}) {
            assertEquals(Math.log(x), Kernels.log(x));
        }
    }

    @Test
    void log1pAndOneLessExpKeepTheirRelativePrecision() {
        for (double size = 1e-300; size < 0.99; size *= size < 1e-6 ? 10 : 1.01) {
            for (double x : new double[] {-size, size, 500 * size}) {
                assertEquals(1, Kernels.log1p(x) / StrictMath.log1p(x), 1e-12, "at " + x);
                assertEquals(-1, Kernels.oneLessExp(x) / StrictMath.expm1(x), 1e-12, "at " + x);
            }
        }
    }

    @Test
    void aSumOfLogsSurvivesItsLargestFactors() {
        for (double factor : new double[] {1e-30, 0.7, 1e30}) {
            double[] x = random.doubles(30, factor, 1.1 * factor).toArray();
            for (int count = 0; count < x.length; count++) {
                assertEquals(StatUtils.sumLog(x, 0, count), Kernels.sumOfLogs(x, count), 1e-11);
            }
        }
    }

    @Test
    void softplusKeepsItsRelativePrecision() {
        for (double x = -700; x < 700; x += 3.7) {
            assertEquals(1, Kernels.softplus(x) / StrictMath.log1p(StrictMath.exp(x)), 1e-15);
        }
        assertEquals(1e300, Kernels.softplus(1e300));
    }

    @Test
    void innerProductsMatchTheLibraryAtOddAndEvenLengths() {
        double[] a = random.doubles(20).toArray();
        double[] b = random.doubles(20).toArray();
        for (int count = 1; count < 12; count++) {
            double exact = MathArrays.linearCombination(
                    Arrays.copyOfRange(a, 3, 3 + count), Arrays.copyOfRange(b, 5, 5 + count));
            assertEquals(exact, Kernels.dot(a, 3, b, 5, count), 1e-14);
        }
        assertEquals(0, Kernels.dot(a, 3, b, 5, 0));
    }

    @Test
    void logGammaMatchesTheLibrary() {
        for (double x = 1e-8; x < 1e15; x *= 1.07) {
            double exact = org.apache.commons.numbers.gamma.LogGamma.value(x);
            assertEquals(exact, LogGamma.of(x), 1e-13 + 2e-15 * Math.abs(exact), "at " + x);
        }
    }

    @Test
    void stirlingGapSurvivesCancellation() {
        for (double x = 1e-6; x < 100; x *= 1.3) {
            assertEquals(Math.log(Math.pow(x / Math.E, x) / Gamma.value(x)), LogGamma.stirlingGap(x), 2e-13);
        }
        assertEquals(Math.log(1e15 / (2 * Math.PI)) / 2, LogGamma.stirlingGap(1e15), 1e-13);
    }

    /** The library's digamma has an absolute error of about 1e-8. */
    @Test
    void stirlingGapsSlopeMatchesDigamma() {
        for (double x = 1e-8; x < 1e6; x *= 1.3) {
            double exact = Math.log(x) - Digamma.value(x);
            assertEquals(exact, LogGamma.stirlingGapSlope(x), 1e-8 * (1 + exact), "at " + x);
        }
        assertEquals(0.5772156649015329, LogGamma.stirlingGapSlope(1), 1e-13, "Euler's constant");
        assertEquals(0.5, 1e15 * LogGamma.stirlingGapSlope(1e15), 1e-13);
    }

    @Test
    void theGapWithItsSlopeIsEachOfThemAlone() {
        double[] slope = new double[1];
        for (double x = 1e-200; x < 1e9; x *= 1.3) {
            double gap = LogGamma.stirlingGap(x);
            assertEquals(gap, LogGamma.stirlingGap(x, slope, 0), 1e-13 * (1 + Math.abs(gap)), "at " + x);
            assertEquals(1, slope[0] / LogGamma.stirlingGapSlope(x), 1e-13, "at " + x);
        }
    }

    @Test
    void risingFactorialsMatchDirectSums() {
        for (double x : new double[] {1e-8, 0.3, 9.9, 10, 250, 1e7, 4e15}) {
            double rise = 0;
            double overFactorial = 0;
            double slope = 0;
            for (int k = 0; k < 300; k++) {
                String where = "x = " + x + ", k = " + k;
                assertEquals(rise, LogGamma.rise(x, k), 1e-12 * (1 + k + Math.abs(rise)), where);
                assertEquals(
                        overFactorial,
                        LogGamma.riseOverFactorial(x, k),
                        1e-12 * (1 + k + Math.abs(overFactorial)),
                        where);
                assertEquals(slope, LogGamma.riseSlope(x, k), 1e-11 * slope, where);
                rise += Math.log(x + k);
                overFactorial += Math.log((x + k) / (k + 1));
                slope += 1 / (x + k);
            }
        }
    }
}
