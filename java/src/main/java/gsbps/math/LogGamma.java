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
            return x * Math.log(x) - x - of(x);
        }
        return 0.5 * Kernels.log(x) - LOG_ROOT_2_PI - series(x);
    }

    private static double series(double x) {
        double inverse = 1 / x;
        double r = inverse * inverse;
        return inverse * (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188)))));
    }
}
