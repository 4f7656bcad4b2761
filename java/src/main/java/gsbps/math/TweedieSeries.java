package gsbps.math;

import java.util.Arrays;

/**
 * The series in the density of a Tweedie amount y with a power between 1 and 2 (Dunn and Smyth, 2005).
 *
 * <p>With the gamma shape a = (2 - power) / (power - 1) and m = y^(2 - power) / (dispersion (2 - power)), its term j
 * is m^j (m a)^(j a) / (j! gamma(j a)). The terms peak near j = m, with a spread of sqrt(m / (1 + a)).
 */
public final class TweedieSeries {
    /** A term that is this share of the sum ends it. */
    private static final double NEGLIGIBLE = 1e-16;

    /** Up to this m (1 + a), which is about the logarithm of the sum, the terms are summed from the first. */
    private static final double LARGEST_DIRECT = 200;

    /** A normal approximation has a relative error of about the inverse of m, or of m a. */
    private static final double SMALLEST_NORMAL = 1e10;

    /** Terms that lie at most this share of their spread apart sum to the whole, but for 1e-19 of it. */
    private static final double WIDEST_STRIDE = 0.66;

    /** So many rows are summed side by side, each with as many terms as the largest needs. */
    private static final int BATCH = 128;

    private static final ThreadLocal<TweedieSeries> WORKSPACES = ThreadLocal.withInitial(TweedieSeries::new);

    /** For one shape, each term over the one before it at m = 1; or 0 until it is needed. */
    private final double[] ratios = new double[4 * (int) LARGEST_DIRECT];

    /** Beside each ratio, that term's {@link #shapeScore} at m = 1. */
    private final double[] shapeScores = new double[ratios.length];

    private final double[] exponents = new double[BATCH];
    private final double[] growths = new double[BATCH];
    private final double[] sums = new double[BATCH];

    private double shape = Double.NaN;
    private int lastTerm;
    private double logFirst;
    private double meanTerm;

    /** The mean of the last series' {@link #shapeScore}s, weighted by the terms. */
    private double meanShapeScore;

    private TweedieSeries() {}

    /** Returns this thread's workspace. */
    public static TweedieSeries ofThread() {
        return WORKSPACES.get();
    }

    /** Returns the logarithm of the series: the part of log(y density(y)) that does not depend on the mean. */
    public double logNormaliser(double logY, double dispersion, double power) {
        return logSeries((2 - power) * logY - Kernels.log(dispersion * (2 - power)), (2 - power) / (power - 1));
    }

    private double logSeries(double logPeak, double a) {
        double peak = Math.exp(logPeak);
        if (peak * (1 + a) <= LARGEST_DIRECT) {
            return sumFromFirst(logPeak, peak, a);
        }
        if (peak * Math.min(1, a) < SMALLEST_NORMAL) {
            return (1 + a) * peak + sumAboutPeak(peak, a);
        }
        meanTerm = peak + 0.5 / (1 + a);
        meanShapeScore = 0.5 * (1 / a - 2 / (1 + a));
        return (1 + a) * peak + 0.5 * Math.log(peak * a / (2 * Math.PI * (1 + a)));
    }

    /** Sums {@link #logNormaliser} over rows, each with the dispersion over its weight; quickest if sorted. */
    public double sumOverRows(double[] logY, double[] logWeights, double dispersion, double power) {
        double a = (2 - power) / (power - 1);
        double logScale = Kernels.log(dispersion * (2 - power));
        double sum = 0;
        for (int from = 0; from < logY.length; from += BATCH) {
            int count = Math.min(BATCH, logY.length - from);
            int direct = 0;
            double largest = Double.NEGATIVE_INFINITY;
            double limit = Kernels.log(LARGEST_DIRECT / (1 + a));
            for (int i = from; i < from + count; i++) {
                double logPeak = (2 - power) * logY[i] + logWeights[i] - logScale;
                if (logPeak < limit) {
                    exponents[direct++] = (1 + a) * logPeak;
                    largest = logPeak > largest ? logPeak : largest;
                } else {
                    sum += logSeries(logPeak, a);
                }
            }
            sum += direct > 0 ? sumBatch(direct, largest, a) : 0;
        }
        return sum;
    }

    /** Horner's rule, with the rows in the inner loop so that the JIT vectorises it. */
    private double sumBatch(int count, double largestLogPeak, double a) {
        sumFromFirst(largestLogPeak, Math.exp(largestLogPeak), a);
        Kernels.exp(exponents, growths, count);
        Arrays.fill(sums, 1);
        for (int j = lastTerm; j >= 2; j--) {
            double ratio = ratios[j];
            for (int i = 0; i < count; i++) {
                sums[i] = 1 + ratio * growths[i] * sums[i];
            }
        }
        double sum = count * logFirst;
        for (int i = 0; i < count; i++) {
            sum += exponents[i] + Kernels.log(sums[i]);
        }
        return sum;
    }

    /** Returns the mean of j in the last series, weighted by the terms. */
    public double meanTerm() {
        return meanTerm;
    }

    /** Returns the derivative by the power of the last series' logarithm, given two of its arguments again. */
    public double slopeByPower(double logY, double power) {
        double byPeak = meanTerm * (1 / (2 - power) - logY) / (power - 1);
        return byPeak - (meanTerm + meanShapeScore) / ((power - 1) * (power - 1));
    }

    /** Returns the derivative by a of a term's logarithm, less j, given log(m / j). */
    private static double shapeScore(double j, double logRatio, double a) {
        return j * (logRatio + LogGamma.stirlingGapSlope(j * a));
    }

    private double sumFromFirst(double logPeak, double peak, double a) {
        if (a != shape) {
            shape = a;
            logFirst = a * Math.log(a) - LogGamma.of(a);
            shapeScores[1] = shapeScore(1, 0, a);
            Arrays.fill(ratios, 0);
        }
        double growth = Math.exp((1 + a) * logPeak);
        double term = 1;
        double sum = 1;
        double moment = 1;
        double scores = shapeScores[1];
        for (int j = 2; j <= peak + 1 || term > NEGLIGIBLE * sum; j++) {
            lastTerm = j;
            if (ratios[j] == 0) {
                ratios[j] = Math.exp(a * Math.log(a) + LogGamma.of((j - 1) * a) - LogGamma.of(j * a)) / j;
                shapeScores[j] = shapeScore(j, -Kernels.log(j), a);
            }
            term *= growth * ratios[j];
            sum += term;
            moment += j * term;
            scores += shapeScores[j] * term;
        }
        meanTerm = moment / sum;
        meanShapeScore = scores / sum + meanTerm * logPeak;
        return logFirst + (1 + a) * logPeak + Kernels.log(sum);
    }

    /** Returns the logarithm of the sum, less m (1 + a). */
    private double sumAboutPeak(double peak, double a) {
        double stride = Math.max(1, Math.floor(WIDEST_STRIDE * Math.sqrt(peak / (1 + a))));
        double middle = Math.rint(peak);
        double middleRatio = Math.log1p((peak - middle) / middle);
        double logMiddle = logTerm(middle, middleRatio, peak, a);
        double sum = 1;
        double moment = middle;
        double scores = shapeScore(middle, middleRatio, a);
        for (int side = -1; side <= 1; side += 2) {
            double term = 1;
            for (double j = middle + side * stride; j >= 1 && term > NEGLIGIBLE * sum; j += side * stride) {
                double logRatio = Math.log1p((peak - j) / j);
                term = Math.exp(logTerm(j, logRatio, peak, a) - logMiddle);
                scores += shapeScore(j, logRatio, a) * term;
                sum += term;
                moment += j * term;
            }
        }
        meanTerm = moment / sum;
        meanShapeScore = scores / sum;
        return logMiddle + Kernels.log(stride * sum);
    }

    private static double logTerm(double j, double logRatio, double peak, double a) {
        double shortfall = j * logRatio + (j - peak);
        return LogGamma.stirlingGap(j) - Kernels.log(j) + LogGamma.stirlingGap(j * a) + (1 + a) * shortfall;
    }
}
