package gsbps.calibration;

import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/** Proper priors that give ordinary data. No two constants are equal, so a mix-up of two would show. */
final class Priors {
    static final double DELTA_SHAPE = 5;
    static final double DELTA_RATE = 2.5;
    static final double NU = 7;
    static final double RHO_SHAPE = 4;
    static final double RHO_RATE = 1.5;
    static final double EPSILON = 0.8;
    static final double TAU = 2;
    static final double ADAPTIVE_DF = 6;
    static final double REGION_SHAPE = 3.5;

    private Priors() {}

    static double gamma(RandomGenerator random, double shape, double rate) {
        return new GammaDistribution(random, shape, 1 / rate).sample();
    }

    static double halfCauchy(RandomGenerator random) {
        return Math.tan(Math.PI / 2 * random.nextDouble());
    }
}
