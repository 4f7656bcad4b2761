package gsbps.univariate;

import gsbps.math.RandomStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Exact gamma draws of one shape, cut off at an upper limit, by rejection. */
public final class TruncatedGammaSampler {
    /** Either method accepts about one proposal in four at worst, so this is never reached. */
    private static final int MOST_TRIES = 10_000;

    private final double shape;
    private final double limit;
    private final RandomStream random;
    private final ContinuousSampler untruncated;

    /** Creates a sampler for one shape and limit. */
    public TruncatedGammaSampler(double shape, double limit, RandomStream random) {
        this.shape = shape;
        this.limit = limit;
        this.random = random;
        untruncated = random.gamma(shape);
    }

    /** Returns a draw with the given rate. */
    public double sample(double rate) {
        // The log density of log(x) is concave, so its tangent at the limit is an envelope.
        double slope = shape - rate * limit;
        boolean pressesOnLimit = slope > 0.5 * Math.sqrt(shape);
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            if (pressesOnLimit) {
                double logShare = -random.exponential() / slope;
                if (random.accepts(-rate * limit * (Math.expm1(logShare) - logShare))) {
                    return limit * Math.exp(logShare);
                }
            } else {
                double x = untruncated.sample() / rate;
                if (x <= limit) {
                    return x;
                }
            }
        }
        throw new ArithmeticException("A penalty could not be drawn: its rate is " + rate + ".");
    }
}
