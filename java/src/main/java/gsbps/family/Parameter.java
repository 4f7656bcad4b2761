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

    /** Returns the parameter for a value on the sampling scale. */
    public double toNatural(double free) {
        return lower + (isBounded() ? (upper - lower) / (1 + Math.exp(-free)) : Math.exp(free));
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
