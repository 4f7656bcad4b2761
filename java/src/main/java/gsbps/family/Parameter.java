package gsbps.family;

import gsbps.math.Kernels;
import gsbps.univariate.LogDensity;

/**
 * A parameter of a family or of a term's prior, with its own prior. Samplers move it on the whole line:
 * as the logarithm of its distance from the lower limit, or as a logit if it has an upper limit too.
 *
 * @param name what users call it
 * @param lower the lower limit
 * @param upper the upper limit, which may be infinite
 * @param start the default starting value
 * @param prior the log prior on the parameter's own scale
 */
public record Parameter(String name, double lower, double upper, double start, LogDensity prior) {
    /** The sampling scale ends at plus and minus this, a factor of 4e15, where precision runs out. */
    public static final double FREE_LIMIT = 36;

    /** Keeps a scale away from 0, where a perfect fit or all-zero counts would send it. */
    static final double SMALLEST_SCALE = 1e-8;

    /** Returns a parameter without an upper limit. */
    public static Parameter above(String name, double lower, double start, LogDensity prior) {
        return new Parameter(name, lower, Double.POSITIVE_INFINITY, start, prior);
    }

    /** Returns the residual scale of a standardised response, with a half-Cauchy prior. */
    static Parameter sigma() {
        return above("sigma", SMALLEST_SCALE, 1, sigma -> -Kernels.log(1 + sigma * sigma));
    }

    /** Returns a precision or a shape, whose inverse root has a half-Cauchy prior. */
    static Parameter precision(String name, double start) {
        return above(name, SMALLEST_SCALE, start, value -> -Kernels.log(Math.sqrt(value) * (1 + value)));
    }

    /** Returns the size of negative binomial counts, with a gamma prior. */
    static Parameter rho(double shape, double rate) {
        return above("rho", SMALLEST_SCALE, 1, rho -> (shape - 1) * Kernels.log(rho) - rate * rho);
    }

    /** Returns a probability, with a uniform prior. */
    static Parameter probability(String name) {
        return new Parameter(name, 0, 1, 0.2, value -> 0);
    }

    /** Returns the parameter for a value on the sampling scale. */
    public double toNatural(double free) {
        return lower + (isBounded() ? (upper - lower) / (1 + Math.exp(-free)) : Math.exp(free));
    }

    /**
     * Turns a predictor's values, on the sampling scale, into the parameter's. Past that scale's ends they stay put.
     *
     * @param free is overwritten with the derivatives
     */
    public void toNatural(double[] free, double[] natural, int count) {
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(free[i]) <= FREE_LIMIT)) {
                free[i] = Math.copySign(FREE_LIMIT, free[i]);
            }
        }
        Kernels.exp(free, natural, count);
        boolean bounded = isBounded();
        for (int i = 0; i < count; i++) {
            double rest = bounded ? 1 / (1 + natural[i]) : 1;
            double distance = bounded ? (upper - lower) * (natural[i] / (1 + natural[i])) : natural[i];
            natural[i] = lower + distance;
            free[i] = Math.abs(free[i]) < FREE_LIMIT ? distance * rest : 0;
        }
    }

    /** Returns the value on the sampling scale. */
    public double toFree(double natural) {
        return Math.log(natural - lower) - (isBounded() ? Math.log(upper - natural) : 0);
    }

    /** Returns the log prior on the sampling scale, given the value on both scales. */
    public double logPrior(double free, double natural) {
        double logJacobian = isBounded() ? free - 2 * Kernels.softplus(free) : free;
        return prior.at(natural) + logJacobian;
    }

    private boolean isBounded() {
        return upper < Double.POSITIVE_INFINITY;
    }
}
