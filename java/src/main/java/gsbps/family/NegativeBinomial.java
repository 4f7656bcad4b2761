package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.List;

/**
 * Counts with mean mu = exp(eta) and variance mu + mu^2 / rho. With t = eta - log(rho), a row's log
 * likelihood is y t - (y + rho) log(1 + exp(t)) - log(y beta(y, rho)).
 */
public class NegativeBinomial extends CountDistribution implements Family {
    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double[] y = rows.response;
        double[] weights = rows.weights;
        double[] mean = rows.scratch;
        double[] score = rows.score;
        double rho = parameters[0];
        int count = rows.count;
        Kernels.exp(rows.eta, mean, count);
        for (int i = 0; i < count; i++) {
            score[i] = weights[i] * (y[i] - mean[i]) * (rho / (rho + mean[i]));
        }
        if (!withValue) {
            return 0;
        }
        boolean precise = rows.hasHugeCounts || rho > RowBuffer.LARGEST_FAST_COUNT;
        return precise ? preciseValue(rows, rho) : fastValue(rows, rho);
    }

    private static double fastValue(RowBuffer rows, double rho) {
        double[] y = rows.response;
        double logRho = Kernels.log(rho);
        double inverseRho = 1 / rho;
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double t = rows.eta[i] - logRho;
            double softplus = t > Kernels.SOFTPLUS_LINEAR_FROM ? t : Kernels.log(1 + rows.scratch[i] * inverseRho);
            sum += rows.weights[i] * (y[i] * t - (y[i] + rho) * softplus);
        }
        return sum;
    }

    private static double preciseValue(RowBuffer rows, double rho) {
        double logRho = Math.log(rho);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double t = rows.eta[i] - logRho;
            sum -= rows.weights[i] * (rows.response[i] * Kernels.softplus(-t) + rho * Kernels.softplus(t));
        }
        return sum;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        return Counts.PLAIN.evaluate(rows, withValue);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double rho = parameters[0];
        double mean = Kernels.exp(eta);
        return weight * (y + rho) * (rho / (rho + mean)) * (mean / (rho + mean));
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.rho(rhoShape, rhoRate));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        Tally tally = new Tally(y, weights);
        double[] counts = tally.values;
        double[] logFactorials = new double[counts.length];
        for (int i = 0; i < counts.length; i++) {
            logFactorials[i] = LogGamma.of(counts[i] + 1);
        }
        return parameters -> {
            double rho = parameters[0];
            double logGammaRho = LogGamma.of(rho);
            double sum = 0;
            for (int i = counts[0] == 0 ? 1 : 0; i < counts.length; i++) {
                sum += tally.totals[i] * logCoefficient(counts[i], rho, logGammaRho + logFactorials[i]);
            }
            return sum;
        };
    }

    /** Returns -log(y beta(y, size)) for a positive y, given log(gamma(size) y!). */
    static double logCoefficient(double y, double size, double logDenominator) {
        return y + size > RowBuffer.LARGEST_FAST_COUNT
                ? LogGamma.riseOverFactorial(size, y)
                : LogGamma.of(y + size) - logDenominator;
    }

    @Override
    public double information(double eta, double[] parameters) {
        return information(eta, parameters[0]);
    }

    static double information(double eta, double rho) {
        return 1 / (1 / rho + Math.exp(-eta));
    }

    @Override
    public boolean poolsRows() {
        return true;
    }
}
