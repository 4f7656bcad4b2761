package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;

/**
 * The kernels of Poisson and negative binomial counts whose parameters vary, by what becomes of their zeros. A row's
 * log likelihood is the sum of log P(y), if y is positive, and a part that depends on P(0) alone. The parameters are
 * the probability of the zeros, if there is one, and then rho, if the counts are negative binomial.
 */
enum Counts {
    PLAIN,

    /** With some probability the count is replaced by 0. */
    INFLATED,

    /** With some probability the response is 0, and else it is a count that is cut off below 1. */
    HURDLE;

    /** Below this log mean a count that is cut off is as good as surely 1, and its chance would soon underflow. */
    private static final double LEAST_LOG_MEAN = -300;

    private static final double LEAST_MEAN = Math.exp(LEAST_LOG_MEAN);

    /** See {@link Distribution#evaluateVarying}. */
    double evaluate(RowBuffer rows, boolean withValue) {
        int rho = this == PLAIN ? 0 : 1;
        boolean dispersed = rows.parameters.length > rho;
        double[] mean = rows.scratch;
        double[] logZero = rows.spare;
        Kernels.exp(rows.eta, mean, rows.count);
        for (int i = 0; i < rows.count; i++) {
            mean[i] = Math.max(LEAST_MEAN, rows.hasHugeCounts ? Kernels.exp(rows.eta[i]) : mean[i]);
            double size = dispersed ? rows.parameters[rho][i] : 0;
            logZero[i] = dispersed ? -size * Kernels.log1p(Math.min(mean[i] / size, Double.MAX_VALUE)) : -mean[i];
        }
        double zeros = switch (this) {
            case PLAIN -> plainZeros(rows);
            case INFLATED -> inflatedZeros(rows);
            case HURDLE -> hurdleZeros(rows);
        };
        return zeros + (dispersed ? negativeBinomial(rows, rho, withValue) : poisson(rows));
    }

    /** Like the next two, this leaves in the scores the derivatives by log P(0), given P(y) / P(0). */
    private static double plainZeros(RowBuffer rows) {
        System.arraycopy(rows.weights, 0, rows.score, 0, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            sum += rows.response[i] == 0 ? rows.weights[i] * rows.spare[i] : 0;
        }
        return sum;
    }

    private static double inflatedZeros(RowBuffer rows) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double weight = rows.weights[i];
            double zi = rows.parameters[0][i];
            if (rows.response[i] == 0) {
                double byChance = Math.exp(rows.spare[i]);
                double total = zi + (1 - zi) * byChance;
                sum += weight * Kernels.log(total);
                rows.score[i] = weight * (1 - zi) * byChance / total;
                rows.parameterScores[0][i] = weight * (1 - byChance) / total;
            } else {
                sum += weight * Kernels.log(1 - zi);
                rows.score[i] = weight;
                rows.parameterScores[0][i] = -weight / (1 - zi);
            }
        }
        return sum;
    }

    private static double hurdleZeros(RowBuffer rows) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double weight = rows.weights[i];
            double hu = rows.parameters[0][i];
            if (rows.response[i] == 0) {
                sum += weight * Kernels.log(hu);
                rows.score[i] = 0;
                rows.parameterScores[0][i] = weight / hu;
            } else {
                double positive = Kernels.oneLessExp(rows.spare[i]);
                sum += weight * (Kernels.log((1 - hu) / positive) + Math.max(0, LEAST_LOG_MEAN - rows.eta[i]));
                rows.score[i] = weight / positive;
                rows.parameterScores[0][i] = -weight / (1 - hu);
            }
        }
        return sum;
    }

    private static double poisson(RowBuffer rows) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double y = rows.response[i];
            double counted = rows.weights[i] * y;
            if (y > 0) {
                double eta = rows.eta[i];
                sum += rows.weights[i]
                        * (rows.hasHugeCounts ? CountDistribution.poissonShortfall(y, eta) : y * eta + rows.spare[i]);
            }
            rows.score[i] = counted - rows.score[i] * rows.scratch[i];
        }
        return sum;
    }

    private static double negativeBinomial(RowBuffer rows, int which, boolean withValue) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double y = rows.response[i];
            double weight = rows.weights[i];
            double rho = rows.parameters[which][i];
            double mean = rows.scratch[i];
            double inverse = 1 / (rho + mean);
            double byLogZero = rows.score[i];
            rows.score[i] = (weight * y - byLogZero * mean) * (rho * inverse);
            if (rows.varies[which]) {
                rows.parameterScores[which][i] = weight * (LogGamma.riseSlope(rho, y) - y * inverse)
                        + byLogZero * (rows.spare[i] / rho + mean * inverse);
            }
            if (withValue && y > 0) {
                double logShare = mean > rho ? -Kernels.log1p(rho / mean) : rows.eta[i] + Kernels.log(inverse);
                sum += weight * (LogGamma.riseOverFactorial(rho, y) + y * logShare + rows.spare[i]);
            }
        }
        return sum;
    }
}
