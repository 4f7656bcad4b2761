package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.Arrays;
import java.util.List;

/**
 * A gamma response with mean exp(eta) and shape a = weight * shape. With r = y / mean, a row's log
 * likelihood is a (log(r) - r + 1) + a log(a) - a - log(gamma(a)). The coefficient of variation, 1
 * / sqrt(shape), has a half-Cauchy prior.
 */
public final class Gamma implements Family {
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
    public double curvature(double y, double weight, double eta, double[] parameters) {
        return parameters[0] * weight * y * Kernels.exp(-eta);
    }

    @Override
    public double start(double y, double weight) {
        return Math.log(y);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.above(
                "shape", Parameter.SMALLEST_SCALE, 1, shape -> -Kernels.log(Math.sqrt(shape) * (1 + shape))));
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
