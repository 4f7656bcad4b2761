package gsbps.math;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * Logarithms of tail probabilities. The libraries' functions underflow far out, where the leading terms of a series
 * take over, and are slow for huge shapes, where a normal approximation does: the signed root of the deviance,
 * shifted for skewness. Either keeps five digits of the logarithm.
 */
public final class LogTails {
    private static final double SMALLEST_TAIL = 1e-300;
    private static final double HUGE_SHAPE = 1e6;

    /** Beyond this shape the library loses the digits of 1 - x, and a beta variable is as good as a gamma one. */
    private static final double GAMMA_LIMIT = 1e10;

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
            return normal(Math.copySign(Math.sqrt((df - 0.5) * Math.log1p(t * t / df)), t));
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
            double z = signedRoot(deviance(x, shape), x - shape) + 1 / (3 * Math.sqrt(shape));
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
            double deviance = deviance(x * (a + b), a) + deviance(rest * (a + b), b);
            return normal(signedRoot(deviance, x * b - rest * a) + (b - a) / (3 * Math.sqrt(a * b * (a + b))));
        }
        if (Math.max(a, b) > GAMMA_LIMIT) {
            return a < b
                    ? gamma((b + (a - 1) / 2) * Math.log1p(x / rest), a, false)
                    : gamma((a + (b - 1) / 2) * Math.log1p(rest / x), b, true);
        }
        if (x > (a + 1) / (a + b + 2)) {
            return Math.log(Kernels.oneLessExp(Math.min(0, lowerBeta(rest, x, b, a))));
        }
        return lowerBeta(x, rest, a, b);
    }

    /** Returns twice the fall of x^shape exp(-x) from its top, on the log scale. */
    private static double deviance(double x, double shape) {
        double excess = (x - shape) / shape;
        return 2 * shape * (excess - (x > shape / 2 ? Math.log1p(excess) : Math.log(x / shape)));
    }

    private static double signedRoot(double deviance, double sign) {
        return Math.copySign(Math.sqrt(Math.max(0, deviance)), sign);
    }

    private static double lowerBeta(double x, double rest, double a, double b) {
        double tail = Beta.regularizedBeta(x, a, b);
        return tail > SMALLEST_TAIL
                ? Math.log(tail)
                : a * Math.log(x) + b * Math.log(rest) - Beta.logBeta(a, b) - Math.log(a * (1 - (a + b) * x / (a + 1)));
    }
}
