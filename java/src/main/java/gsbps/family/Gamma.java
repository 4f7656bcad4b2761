package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import gsbps.math.LogTails;
import java.util.Arrays;
import java.util.List;

/**
 * A gamma response with mean exp(eta) and shape a = weight * shape. With r = y / mean, a row's log
 * likelihood is a (log(r) - r + 1) + a log(a) - a - log(gamma(a)).
 */
public final class Gamma implements Family, Continuous {
    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public boolean supports(double y) {
        return y > 0;
    }

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double shape = parameters[0];
        double[] logRatio = rows.scratch;
        double[] score = rows.score;
        for (int i = 0; i < rows.count; i++) {
            logRatio[i] = Kernels.log(rows.response[i]) - rows.eta[i];
        }
        Kernels.exp(logRatio, score, rows.count);
        boolean precise = shape > RowBuffer.LARGEST_FAST_COUNT || rows.hasHugeCounts;
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double excess = precise && logRatio[i] < 1 ? Math.expm1(logRatio[i]) : score[i] - 1;
            sum += rows.weights[i] * (logRatio[i] - excess);
            score[i] = shape * rows.weights[i] * excess;
        }
        return shape * sum;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        double[] logRatio = rows.scratch;
        for (int i = 0; i < rows.count; i++) {
            logRatio[i] = Kernels.log(rows.response[i]) - rows.eta[i];
        }
        Kernels.exp(logRatio, rows.score, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double shape = rows.weights[i] * rows.parameters[0][i];
            boolean precise = shape > RowBuffer.LARGEST_FAST_COUNT && logRatio[i] < 1;
            double excess = precise ? Math.expm1(logRatio[i]) : rows.score[i] - 1;
            rows.score[i] = shape * excess;
            if (rows.varies[0]) {
                rows.parameterScores[0][i] =
                        rows.weights[i] * (logRatio[i] - excess + LogGamma.stirlingGapSlope(shape));
            }
            sum += withValue ? shape * (logRatio[i] - excess) + LogGamma.stirlingGap(shape) : 0;
        }
        return sum;
    }

    @Override
    public double logTail(double y, double weight, double eta, double[] parameters, boolean above) {
        double shape = weight * parameters[0];
        return LogTails.gamma(shape * y * Kernels.exp(-eta), shape, above);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        return parameters[0] * weight * y * Kernels.exp(-eta);
    }

    @Override
    public double start(double y, double weight) {
        return Math.log(y);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.precision("shape", 1));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        double[] ones = new double[y.length];
        Arrays.fill(ones, 1);
        Tally tally = new Tally(weights, ones);
        return parameters -> {
            double sum = 0;
            for (int i = 0; i < tally.values.length; i++) {
                sum += tally.totals[i] * LogGamma.stirlingGap(tally.values[i] * parameters[0]);
            }
            return sum;
        };
    }

    @Override
    public double information(double eta, double[] parameters) {
        return parameters[0];
    }
}
