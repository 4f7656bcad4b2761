package gsbps.calibration;

import gsbps.term.Prior;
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

    /** Returns the constants as the code under test takes them. */
    static Prior withEpsilon(double epsilon) {
        return new Prior(DELTA_SHAPE, DELTA_RATE, NU, RHO_SHAPE, RHO_RATE, epsilon, TAU);
    }

    static double delta(RandomGenerator random) {
        return gamma(random, DELTA_SHAPE, DELTA_RATE);
    }

    /** Ignores the cut-off at 1e8, beyond which these priors have a mass under 1e-30. */
    static double lambda(RandomGenerator random, double delta) {
        return gamma(random, NU / 2, NU * delta / 2);
    }

    static double gamma(RandomGenerator random, double shape, double rate) {
        return new GammaDistribution(random, shape, 1 / rate).sample();
    }

    static double halfCauchy(RandomGenerator random) {
        return Math.tan(Math.PI / 2 * random.nextDouble());
    }
}
