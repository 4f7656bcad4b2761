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
        double shifted = x;
        double product = 1;
        while (shifted < SERIES_START) {
            product *= shifted;
            shifted += 1;
        }
        double value = (shifted - 0.5) * Kernels.log(shifted) - shifted + LOG_ROOT_2_PI + series(shifted);
        return x < SERIES_START ? value - Kernels.log(product) : value;
    }

    /** Returns x log(x) - x - log(gamma(x)), whose terms nearly cancel when x is large. */
    public static double stirlingGap(double x) {
        if (x < SERIES_START) {
            return x * Kernels.log(x) - x - of(x);
        }
        return 0.5 * Kernels.log(x) - LOG_ROOT_2_PI - series(x);
    }

    /** Returns the derivative of {@link #stirlingGap}, which is log(x) - digamma(x). */
    public static double stirlingGapSlope(double x) {
        // The sum of 1 / (x + i) is kept as one fraction, which saves divisions.
        double shifted = x;
        double numerator = 0;
        double denominator = 1;
        while (shifted < SERIES_START) {
            numerator = numerator * shifted + denominator;
            denominator *= shifted;
            shifted += 1;
        }
        double inverse = 1 / shifted;
        double value = seriesSlope(inverse);
        return x < SERIES_START ? value + numerator / denominator + Kernels.log(x * inverse) : value;
    }

    /** Returns {@link #stirlingGap} and writes {@link #stirlingGapSlope}, for little more than the cost of one. */
    public static double stirlingGap(double x, double[] slopes, int at) {
        double shifted = x;
        double numerator = 0;
        double product = 1;
        while (shifted < SERIES_START) {
            numerator = numerator * shifted + product;
            product *= shifted;
            shifted += 1;
        }
        double logShifted = Kernels.log(shifted);
        double gap = 0.5 * logShifted - LOG_ROOT_2_PI - series(shifted);
        slopes[at] = seriesSlope(1 / shifted);
        if (x >= SERIES_START) {
            return gap;
        }
        double logX = Kernels.log(x);
        slopes[at] += numerator / product + logX - logShifted;
        return gap + x * (logX - 1) - shifted * (logShifted - 1) + Kernels.log(product);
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

    private static double series(double x) {
        double inverse = 1 / x;
        double r = inverse * inverse;
        return inverse * (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188)))));
    }
}
