package gsbps.family;

import gsbps.math.Kernels;

/** Poisson counts with mean exp(eta). */
public final class Poisson extends CountDistribution implements Family {
    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double[] y = rows.response;
        double[] weights = rows.weights;
        double[] eta = rows.eta;
        double[] score = rows.score;
        int count = rows.count;
        Kernels.exp(eta, score, count);
        double sum = 0;
        for (int i = 0; i < count; i++) {
            double mean = score[i];
            sum += weights[i] * (y[i] * eta[i] - mean);
            score[i] = weights[i] * (y[i] - mean);
        }
        if (withValue && rows.hasHugeCounts) {
            sum = 0;
            for (int i = 0; i < count; i++) {
                sum += weights[i] * poissonShortfall(y[i], eta[i]);
            }
        }
        return sum;
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        return weight * Kernels.exp(eta);
    }

    @Override
    public boolean poolsRows() {
        return true;
    }
}
