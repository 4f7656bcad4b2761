package gsbps.math;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * Logarithms of tail probabilities. The libraries' functions underflow far out, where the leading terms of a series
 * take over, and are slow for huge shapes, where a normal approximation does.
 */
public final class LogTails {
    private static final double SMALLEST_TAIL = 1e-300;
    private static final double HUGE_SHAPE = 1e7;
    private static final double ROOT_2 = Math.sqrt(2);

    private LogTails() {}

    /** Returns log P(Z <= z) for a standard normal Z. */
    public static double normal(double z) {
        double logSmaller = Kernels.log(Erfcx.value(Math.abs(z) / ROOT_2) / 2) - z * z / 2;
        return z < 0 ? logSmaller : Kernels.log1p(-Math.exp(logSmaller));
    }

    /** Returns log P(T <= t) for Student's T. */
    public static double student(double t, double df) {
        if (df > HUGE_SHAPE) {
            return normal(t);
        }
        double logSmaller = beta(df / (df + t * t), 1 / (1 + df / (t * t)), df / 2, 0.5) - Math.log(2);
        return t < 0 ? logSmaller : Kernels.log1p(-Math.exp(logSmaller));
    }

    /** Returns the log probability that a gamma variable of unit scale lies above, or below, x. */
    public static double gamma(double x, double shape, boolean above) {
        if (!(x > 0 && x < Double.POSITIVE_INFINITY)) {
            return x > 0 == above ? Double.NEGATIVE_INFINITY : 0;
        }
        if (shape > HUGE_SHAPE) {
            // Wilson and Hilferty: the cube root is nearly normal.
            double z = (Math.cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * Math.sqrt(shape);
            return normal(above ? -z : z);
        }
        boolean beyond = x > shape + 1;
        double logFar = shape * Math.log(x)
                - x
                - LogGamma.of(shape)
                - Math.log(beyond ? x + 1 - shape : shape * (1 - x / (shape + 1)));
        if (logFar < Math.log(SMALLEST_TAIL)) {
            return beyond == above ? logFar : 0;
        }
        return Math.log(above ? Gamma.regularizedGammaQ(shape, x) : Gamma.regularizedGammaP(shape, x));
    }

    /** Returns log P(B <= x) for a beta variable with the shapes a and b, given x and 1 - x. */
    public static double beta(double x, double rest, double a, double b) {
        if (!(x > 0 && rest > 0 && a > 0 && b > 0)) {
            return x > 0 && b > 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        if (Math.min(a, b) > HUGE_SHAPE) {
            return normal((Math.log(x / rest) - Math.log((a - 0.5) / (b - 0.5))) / Math.sqrt(1 / a + 1 / b));
        }
        if (x > (a + 1) / (a + b + 2)) {
            return Math.log(Kernels.oneLessExp(Math.min(0, lowerBeta(rest, x, b, a))));
        }
        return lowerBeta(x, rest, a, b);
    }

    private static double lowerBeta(double x, double rest, double a, double b) {
        double tail = Beta.regularizedBeta(x, a, b);
        return tail > SMALLEST_TAIL
                ? Math.log(tail)
                : a * Math.log(x) + b * Math.log(rest) - Beta.logBeta(a, b) - Math.log(a * (1 - (a + b) * x / (a + 1)));
    }
}
