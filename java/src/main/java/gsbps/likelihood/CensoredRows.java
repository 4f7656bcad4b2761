package gsbps.likelihood;

import gsbps.family.Continuous;
import gsbps.math.Kernels;

/** One thread's workspace for rows that are known to lie between two values. Its derivatives are differences. */
final class CensoredRows {
    /** In units of a row's spread, or of the distance of a parameter from 0. */
    private static final double STEP = 1e-4;

    private static final double LOG_HALF = Math.log(0.5);

    private final Continuous distribution;
    private double lower;
    private double upper;
    private double weight;

    CensoredRows(Continuous distribution) {
        this.distribution = distribution;
    }

    /** Turns to a row; one of its ends may be infinite. */
    void select(double newLower, double newUpper, double newWeight) {
        lower = newLower;
        upper = newUpper;
        weight = newWeight;
    }

    /** Returns the row's log likelihood. */
    double at(double eta, double[] parameters) {
        return distribution.multiplier(weight) * logProbability(eta, parameters);
    }

    /** The smaller tails are subtracted, since the larger ones round to 1. */
    private double logProbability(double eta, double[] parameters) {
        if (upper == Double.POSITIVE_INFINITY) {
            return distribution.logTail(lower, weight, eta, parameters, true);
        }
        double outer = distribution.logTail(upper, weight, eta, parameters, false);
        if (lower == Double.NEGATIVE_INFINITY) {
            return outer;
        }
        boolean above = outer > LOG_HALF;
        outer = above ? distribution.logTail(lower, weight, eta, parameters, true) : outer;
        double inner = distribution.logTail(above ? upper : lower, weight, eta, parameters, above);
        return outer + Kernels.log(Kernels.oneLessExp(Math.min(0, inner - outer)));
    }

    /** Returns the derivative by the linear predictor. */
    double score(double eta, double[] parameters) {
        double step = STEP / Math.sqrt(distribution.information(eta, parameters));
        return (at(eta + step, parameters) - at(eta - step, parameters)) / (2 * step);
    }

    /** Returns the derivative by a parameter, which is positive. */
    double score(double eta, double[] parameters, int which) {
        double value = parameters[which];
        parameters[which] = value * (1 + STEP);
        double difference = at(eta, parameters);
        parameters[which] = value * (1 - STEP);
        difference -= at(eta, parameters);
        parameters[which] = value;
        return difference / (2 * STEP * value);
    }
}
