package gsbps.math;

/**
 * The logarithm of the gamma function by Stirling's series, several times faster than the
 * library's (see the JMH benchmarks). The error is absolute, about 1e-13, for small arguments.
 */
public final class LogGamma {
    /** From here on, five terms of the series are exact to 2e-14. */
    private static final double SERIES_START = 10;

    private static final double LOG_ROOT_2_PI = 0.5 * Math.log(2 * Math.PI);

    private LogGamma() {}

    /** Returns log(gamma(x)) for a positive x. */
    public static double of(double x) {
        double shifted = x < SERIES_START ? x + SERIES_START : x;
        double value = (shifted - 0.5) * Kernels.log(shifted) - shifted + LOG_ROOT_2_PI + series(1 / shifted);
        return x < SERIES_START ? value - Kernels.log(rising(x)) : value;
    }

    /** Returns x log(x) - x - log(gamma(x)), whose terms nearly cancel when x is large. */
    public static double stirlingGap(double x) {
        if (x < SERIES_START) {
            return x * Kernels.log(x) - x - of(x);
        }
        return 0.5 * Kernels.log(x) - LOG_ROOT_2_PI - series(1 / x);
    }

    /** Returns the derivative of {@link #stirlingGap}, which is log(x) - digamma(x). */
    public static double stirlingGapSlope(double x) {
        if (x >= SERIES_START) {
            return seriesSlope(1 / x);
        }
        double inverse = 1 / (x + SERIES_START);
        return seriesSlope(inverse) + risingSlope(x) / rising(x) + Kernels.log(x * inverse);
    }

    /** Returns {@link #stirlingGap} and writes {@link #stirlingGapSlope}, for little more than the cost of one. */
    public static double stirlingGap(double x, double[] slopes, int at) {
        if (x >= SERIES_START) {
            slopes[at] = seriesSlope(1 / x);
            return stirlingGap(x);
        }
        double inverse = 1 / (x + SERIES_START);
        double product = rising(x);
        double logShare = Kernels.log(x * inverse);
        slopes[at] = seriesSlope(inverse) + risingSlope(x) / product + logShare;
        double cube = inverse * inverse * inverse;
        double rest = Kernels.log(product * (cube * cube * cube) * Math.sqrt(inverse));
        return x * logShare + rest + SERIES_START - LOG_ROOT_2_PI - series(inverse);
    }

    /** Returns x (x + 1) ... (x + 9), with the factors in pairs from both ends. A loop would mispredict its end. */
    private static double rising(double x) {
        double u = x * (x + 9);
        return u * (u + 8) * ((u + 14) * (u + 18)) * (u + 20);
    }

    private static double risingSlope(double x) {
        double u = x * (x + 9);
        return (2 * x + 9) * (40_320 + u * (24_352 + u * (3924 + u * (240 + u * 5))));
    }

    /** Returns log(gamma(x + k) / gamma(x)), precisely even if x dwarfs k. */
    public static double rise(double x, double k) {
        return k * (Kernels.log(x + k) - 1) + x * Kernels.log1p(k / x) - stirlingGap(x + k) + stirlingGap(x);
    }

    /** Returns log(gamma(x + k) / (gamma(x) k!)) for a whole k, precisely even if one dwarfs the other. */
    public static double riseOverFactorial(double x, double k) {
        if (k > SERIES_START) {
            double gaps = stirlingGap(x) + stirlingGap(k) - stirlingGap(x + k);
            return k * Kernels.log1p(x / k) + x * Kernels.log1p(k / x) + gaps - Kernels.log(k);
        }
        double product = 1;
        double factorial = 1;
        for (int i = 0; i < k; i++) {
            product *= x + i;
            factorial *= i + 1;
        }
        return Kernels.log(product / factorial);
    }

    /** Returns the derivative of {@link #rise} by x. */
    public static double riseSlope(double x, double k) {
        if (k > SERIES_START || k != (int) k) {
            return Kernels.log1p(k / x) - stirlingGapSlope(x + k) + stirlingGapSlope(x);
        }
        double numerator = 0;
        double denominator = 1;
        for (int i = 0; i < k; i++) {
            numerator = numerator * (x + i) + denominator;
            denominator *= x + i;
        }
        return numerator / denominator;
    }

    private static double seriesSlope(double inverse) {
        double r = inverse * inverse;
        return inverse / 2 + r * (1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r * (1.0 / 240 - r * (1.0 / 132)))));
    }

    private static double series(double inverse) {
        double r = inverse * inverse;
        return inverse * (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188)))));
    }
}
