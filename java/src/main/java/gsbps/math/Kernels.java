package gsbps.math;

/**
 * Elementary functions for the sampling loops, several times faster than {@link Math}'s (see the
 * JMH benchmarks). They use no fused multiply-add, which is slow on processors that lack it.
 */
public final class Kernels {
    /** Above this, log(1 + exp(x)) equals x in double precision. */
    public static final double SOFTPLUS_LINEAR_FROM = 37;

    /** The exponential stops growing here, so that ratios of its values stay finite. */
    private static final double SATURATION = 700;

    /** Within this range the series below has a relative error under 2e-13. */
    private static final double SERIES_RANGE = 32;

    /** Below this, a short series is more precise than adding to 1. */
    private static final double SMALL = 3e-3;

    /** So many values share one logarithm, of their product. */
    private static final int FACTORS = 8;

    private static final double LOG_2 = Math.log(2);
    private static final int TABLE_BITS = 9;
    private static final int TABLE_SIZE = 1 << TABLE_BITS;
    private static final double[] CELL_INVERSE = new double[TABLE_SIZE];
    private static final double[] CELL_LOG = new double[TABLE_SIZE];

    static {
        for (int cell = 0; cell < TABLE_SIZE; cell++) {
            double centre = 1 + (cell + 0.5) / TABLE_SIZE;
            CELL_INVERSE[cell] = 1 / centre;
            CELL_LOG[cell] = Math.log(centre);
        }
    }

    private Kernels() {}

    /**
     * Writes exp(x) to another array: a Taylor series at x / 256, squared eight times. The JIT
     * vectorises only short loops of plain arithmetic, hence three loops.
     */
    public static void exp(double[] x, double[] out, int count) {
        for (int i = 0; i < count; i++) {
            double r = x[i] * (1.0 / 256);
            double high = 1.0 / 720 + r * (1.0 / 5040 + r * (1.0 / 40320 + r * (1.0 / 362880)));
            out[i] = 1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120 + r * high)))));
        }
        for (int i = 0; i < count; i++) {
            double power = out[i] * out[i];
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            out[i] = power * power;
        }
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(x[i]) < SERIES_RANGE)) {
                out[i] = exp(x[i]);
            }
        }
    }

    /** Returns exp(x), saturating at exp(700). */
    public static double exp(double x) {
        return Math.exp(Math.min(x, SATURATION));
    }

    /** Returns log(x) from a table and a short series; the error is absolute, about 1e-15. */
    public static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return Math.log(x);
        }
        long bits = Double.doubleToRawLongBits(x);
        int cell = (int) (bits >>> (52 - TABLE_BITS)) & (TABLE_SIZE - 1);
        double mantissa = Double.longBitsToDouble((bits & 0xfffffffffffffL) | 0x3ff0000000000000L);
        double r = mantissa * CELL_INVERSE[cell] - 1;
        double series = r * (1 + r * (-0.5 + r * (1.0 / 3 - r * 0.25)));
        return ((int) (bits >> 52) - 1023) * LOG_2 + CELL_LOG[cell] + series;
    }

    /** Returns log(1 + x) with a relative error under 1e-12. */
    public static double log1p(double x) {
        return Math.abs(x) < SMALL ? x * (1 + x * (-0.5 + x * (1.0 / 3 + x * (-0.25 + x * 0.2)))) : log(1 + x);
    }

    /** Returns 1 - exp(x), likewise. */
    public static double oneLessExp(double x) {
        return Math.abs(x) < SMALL ? -x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24)))) : 1 - Math.exp(x);
    }

    /** Returns the sum of the logarithms of the first values, each within a factor of 1e30 of 1. */
    public static double sumOfLogs(double[] x, int count) {
        double sum = 0;
        for (int from = 0; from < count; from += FACTORS) {
            double product = 1;
            for (int i = from; i < Math.min(count, from + FACTORS); i++) {
                product *= x[i];
            }
            sum += log(product);
        }
        return sum;
    }

    /** Returns log(1 + exp(x)) to full relative precision. */
    public static double softplus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    /** Returns the inner product of two stretches of arrays. */
    public static double dot(double[] a, int fromA, double[] b, int fromB, int count) {
        // Four sums shorten the chain of dependent additions.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < count - 3; i += 4) {
            s0 += a[fromA + i] * b[fromB + i];
            s1 += a[fromA + i + 1] * b[fromB + i + 1];
            s2 += a[fromA + i + 2] * b[fromB + i + 2];
            s3 += a[fromA + i + 3] * b[fromB + i + 3];
        }
        for (; i < count; i++) {
            s0 += a[fromA + i] * b[fromB + i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Returns the sum of squares of the first values. */
    public static double sumOfSquares(double[] x, int count) {
        return dot(x, 0, x, 0, count);
    }

    /** Adds a multiple of x to the target. */
    public static void addScaled(double scale, double[] x, double[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] += scale * x[i];
        }
    }

    /** Returns the nearest value in an interval. */
    public static double clamp(double x, double lower, double upper) {
        return Math.max(lower, Math.min(x, upper));
    }

    /** Returns the sum of a stretch. The library's allocates, which a sampling loop must not. */
    public static double sum(double[] values, int from, int count) {
        double sum = 0;
        int i = from;
        for (; i < from + count - 3; i += 4) {
            sum += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
        }
        for (; i < from + count; i++) {
            sum += values[i];
        }
        return sum;
    }
}
