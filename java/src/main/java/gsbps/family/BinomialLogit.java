package gsbps.family;

import gsbps.math.Kernels;

/** Binomial proportions with log odds eta. */
public final class BinomialLogit extends BinomialFamily {
    /** One more factor, at most exp(37), cannot overflow this. */
    private static final double LARGEST_PRODUCT = 1e280;

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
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
        return rows.hasHugeCounts ? preciseValue(rows) : fastValue(rows);
    }

    /** Rows of one trial share a logarithm, taken of the product of their factors. */
    private static double fastValue(RowBuffer rows) {
        double[] trials = rows.weights;
        double[] eta = rows.eta;
        double sum = 0;
        double product = 1;
        for (int i = 0; i < rows.count; i++) {
            sum += trials[i] * rows.response[i] * eta[i];
            if (eta[i] > Kernels.SOFTPLUS_LINEAR_FROM) {
                sum -= trials[i] * eta[i];
            } else if (trials[i] != 1) {
                sum -= trials[i] * Kernels.log(1 + rows.scratch[i]);
            } else {
                product *= 1 + rows.scratch[i];
                if (product > LARGEST_PRODUCT) {
                    sum -= Kernels.log(product);
                    product = 1;
                }
            }
        }
        return sum - Kernels.log(product);
    }

    private static double preciseValue(RowBuffer rows) {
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
    public Link link() {
        return Link.LOGIT;
    }
}
