package gsbps.family;

import gsbps.math.Kernels;

/** Binomial proportions with log odds eta. */
public final class BinomialLogit extends BinomialFamily {
    /** Above this, log(1 + exp(eta)) equals eta in double precision. */
    private static final double LINEAR_FROM = 37;

    @Override
    public double evaluate(Rows rows, double[] parameters, boolean withValue) {
        double[] y = rows.response;
        double[] trials = rows.weights;
        double[] eta = rows.eta;
        double[] odds = rows.scratch;
        double[] score = rows.score;
        int count = rows.count;
        Kernels.exp(eta, odds, count);
        for (int i = 0; i < count; i++) {
            score[i] = trials[i] * (y[i] - odds[i] / (1 + odds[i]));
        }
        if (!withValue) {
            return 0;
        }
        if (rows.hasHugeCounts) {
            return preciseValue(rows);
        }
        double sum = 0;
        for (int i = 0; i < count; i++) {
            double softplus = eta[i] > LINEAR_FROM ? eta[i] : Kernels.log(1 + odds[i]);
            sum += trials[i] * (y[i] * eta[i] - softplus);
        }
        return sum;
    }

    private static double preciseValue(Rows rows) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double logSuccess = -Kernels.softplus(-rows.eta[i]);
            double logFailure = -Kernels.softplus(rows.eta[i]);
            sum += rows.weights[i] * trialValue(rows, rows.response[i], logSuccess, logFailure);
        }
        return sum;
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double odds = Math.exp(-Math.abs(eta));
        return weight * odds / ((1 + odds) * (1 + odds));
    }

    @Override
    double link(double odds) {
        return Math.log(odds);
    }
}
