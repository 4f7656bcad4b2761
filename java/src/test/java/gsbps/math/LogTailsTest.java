package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.numbers.gamma.LogBeta;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Against quadrature of the log density, which cannot underflow. Each variable is taken on a scale on which its density
 * is log-concave, or nearly so, and the points lie so many standard deviations out on that scale.
 */
class LogTailsTest {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(12, 0, 1);
    private static final double[] DISTANCES = {0.1, 1, 4, 12, 30, 45, 100};

    /** Each panel is as wide as makes the density fall by a factor of e, at most. */
    private static double logIntegral(DoubleUnaryOperator logDensity, double from, double firstWidth) {
        double top = logDensity.applyAsDouble(from);
        double sum = 0;
        double width = firstWidth;
        for (double at = from; logDensity.applyAsDouble(at) > top - 35; at += width) {
            while (logDensity.applyAsDouble(at + width) < logDensity.applyAsDouble(at) - 1) {
                width /= 2;
            }
            double start = at;
            double span = width;
            sum += Math.abs(span) * RULE.integrate(u -> Math.exp(logDensity.applyAsDouble(start + u * span) - top));
        }
        return top + Math.log(sum);
    }

    /** Far out, and for huge shapes, approximations keep five digits of the logarithm. */
    private static void assertTails(double exact, double smaller, double larger, boolean huge, String where) {
        double share = huge || exact < -600 ? 1e-5 : 1e-9;
        assertEquals(exact, smaller, share * (1 - exact), where);
        assertEquals(Math.log1p(-Math.exp(exact)), larger, share, where);
    }

    @Test
    void theNormal() {
        for (double z : DISTANCES) {
            double exact = logIntegral(x -> -x * x / 2 - Math.log(2 * Math.PI) / 2, z, 1);
            assertTails(exact, LogTails.normal(-z), LogTails.normal(z), false, "at " + z);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 4.5, 300, 1e6, 2e7, 1e12})
    void students(double df) {
        double constant = -LogBeta.value(df / 2, 0.5) - Math.log(df) / 2;
        for (double t : new double[] {1e-3, 0.1, 1, 4, 30, 45, 1e3, 1e5}) {
            double exact =
                    logIntegral(x -> constant + x - (df + 1) / 2 * Math.log1p(Math.exp(2 * x) / df), Math.log(t), 0.2);
            assertTails(exact, LogTails.student(-t, df), LogTails.student(t, df), df > 1e5, "at " + t);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 7.5, 400, 1e5, 9e6, 2e7, 1e12})
    void gammas(double shape) {
        double constant = shape < 100
                ? shape * Math.log(shape) - shape - org.apache.commons.numbers.gamma.LogGamma.value(shape)
                : Math.log(shape / (2 * Math.PI)) / 2 - 1 / (12 * shape);
        for (double distance : DISTANCES) {
            for (int side = -1; side <= 1; side += 2) {
                double width = side / Math.sqrt(1 + shape);
                double from = side > 0 ? Math.log1p(distance * width) : distance * width;
                double exact = logIntegral(u -> constant + shape * (u - Math.expm1(u)), from, width);
                double x = shape * Math.exp(from);
                assertTails(
                        exact,
                        LogTails.gamma(x, shape, side > 0),
                        LogTails.gamma(x, shape, side < 0),
                        shape > 1e6,
                        "at " + x);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.4, 0.7", "3, 20", "500, 0.5", "2e4, 6e4", "5, 1e9", "2, 1e14", "3e6, 8e6", "2e7, 9e7", "1e11, 2e11"})
    void betas(double a, double b) {
        double mean = a / (a + b);
        double rest = b / (a + b);
        // Of the log odds less that of the mean, in a form that does not cancel; quadrature gives the constant.
        DoubleUnaryOperator logDensity = u -> a < b
                ? a * u - (a + b) * Math.log1p(mean * Math.expm1(u))
                : -b * u - (a + b) * Math.log1p(rest * Math.expm1(-u));
        double spread = Math.sqrt(1 / (1 + a) + 1 / (1 + b));
        double whole =
                Math.log(Math.exp(logIntegral(logDensity, 0, spread)) + Math.exp(logIntegral(logDensity, 0, -spread)));
        for (double distance : DISTANCES) {
            for (int side = -1; side <= 1; side += 2) {
                double from = side * distance * spread;
                double exact = logIntegral(logDensity, from, side * spread) - whole;
                double x = 1 / (1 + b / a * Math.exp(-from));
                double other = 1 / (1 + a / b * Math.exp(from));
                double below = LogTails.beta(x, other, a, b);
                double above = LogTails.beta(other, x, b, a);
                assertTails(
                        exact,
                        side < 0 ? below : above,
                        side < 0 ? above : below,
                        a + b > 1e6,
                        "at " + side * distance);
            }
        }
    }
}
