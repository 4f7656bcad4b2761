package gsbps.likelihood;

import gsbps.family.Continuous;
import gsbps.math.Kernels;

/** One thread's workspace for rows that are known to lie between two values. Its derivatives are differences. */
final class CensoredRows {
    /** In units of a row's spread, or of the distance of a parameter from 0. */
    private static final double STEP = 1e-4;

    /** Log tails that differ by less leave too few digits for the differences that give a curvature. */
    private static final double LEAST_GAP = 1e-5;

    /** An interval with so small a gap grows on each side by this many of its widths. */
    private static final double WIDENING = 16;

    /** Near a limit of the response a density need not be level, so that must be this many such margins away. */
    private static final double CLEARANCE = 1e3;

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

    private double logProbability(double eta, double[] parameters) {
        if (upper == Double.POSITIVE_INFINITY) {
            return distribution.logTail(lower, weight, eta, parameters, true);
        }
        if (lower == Double.NEGATIVE_INFINITY) {
            return distribution.logTail(upper, weight, eta, parameters, false);
        }
        return logBetween(lower, upper, eta, parameters);
    }

    /**
     * The smaller tails are subtracted, since the larger ones round to 1. Where even those nearly cancel, the density
     * is level, and the interval takes its share of a wider one.
     */
    private double logBetween(double from, double to, double eta, double[] parameters) {
        double outer = distribution.logTail(to, weight, eta, parameters, false);
        boolean above = outer > LOG_HALF;
        outer = above ? distribution.logTail(from, weight, eta, parameters, true) : outer;
        double gap = outer - distribution.logTail(above ? to : from, weight, eta, parameters, above);
        double margin = WIDENING * (to - from);
        if (gap < LEAST_GAP && isFarFromLimits(from, to, margin)) {
            double share = (to - from) / ((to + margin) - (from - margin));
            return Kernels.log(share) + logBetween(from - margin, to + margin, eta, parameters);
        }
        return outer + Kernels.log(Kernels.oneLessExp(Math.min(0, -gap)));
    }

    private boolean isFarFromLimits(double from, double to, double margin) {
        double room = CLEARANCE * margin;
        return Double.isFinite(room) && distribution.supports(from - room) && distribution.supports(to + room);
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
