package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.Arrays;

/**
 * The total of some independent {@link NegativeBinomial} counts with one mean. Their number is the row's weight,
 * so the total has the mean exp(eta) and the size weight times rho.
 */
public final class NegativeBinomialTotal extends NegativeBinomial {
    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double[] y = rows.response;
        double[] mean = rows.scratch;
        Kernels.exp(rows.eta, mean, rows.count);
        for (int i = 0; i < rows.count; i++) {
            double size = rows.weights[i] * parameters[0];
            rows.score[i] = (y[i] - mean[i]) * (size / (size + mean[i]));
        }
        double sum = 0;
        double size = 0;
        double logSize = 0;
        for (int i = 0; withValue && i < rows.count; i++) {
            if (i == 0 || rows.weights[i] != rows.weights[i - 1]) {
                size = rows.weights[i] * parameters[0];
                logSize = Kernels.log(size);
            }
            double t = rows.eta[i] - logSize;
            if (rows.hasHugeCounts || size > RowBuffer.LARGEST_FAST_COUNT || t > Kernels.SOFTPLUS_LINEAR_FROM) {
                sum -= y[i] * Kernels.softplus(-t) + size * Kernels.softplus(t);
            } else {
                sum += y[i] * t - (y[i] + size) * Kernels.log(1 + mean[i] / size);
            }
        }
        return sum;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        throw new IllegalArgumentException("The size of a total cannot vary, nor its link change.");
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double size = weight * parameters[0];
        double mean = Kernels.exp(eta);
        return (y + size) * (size / (size + mean)) * (mean / (size + mean));
    }

    @Override
    public double startWeight(double y, double weight) {
        return y + 1;
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        double[] logFactorials = new double[y.length];
        Arrays.setAll(logFactorials, i -> LogGamma.of(y[i] + 1));
        return parameters -> {
            double sum = 0;
            double weight = 0;
            double logGammaSize = 0;
            for (int i = 0; i < y.length; i++) {
                // Neighbours mostly have the same weight.
                if (weights[i] != weight) {
                    weight = weights[i];
                    logGammaSize = LogGamma.of(weight * parameters[0]);
                }
                sum += y[i] == 0 ? 0 : logCoefficient(y[i], weight * parameters[0], logGammaSize + logFactorials[i]);
            }
            return sum;
        };
    }

    @Override
    public boolean poolsRows() {
        return false;
    }
}
