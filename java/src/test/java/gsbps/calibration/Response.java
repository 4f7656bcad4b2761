package gsbps.calibration;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;

/** Each family as a way to make data, from commons-math3's distributions and none of the main code. */
enum Response {
    POISSON("Poisson"),
    LOGIT("BinomialLogit"),
    PROBIT("BinomialProbit"),
    CLOGLOG("BinomialCloglog"),
    NEGBIN("NegativeBinomial", "rho"),
    TOTAL("NegativeBinomialTotal", "rho"),
    GAUSSIAN("Gaussian", "sigma"),
    GAMMA("Gamma", "shape"),
    STUDENT("Student", "sigma", "df"),
    ZIP("ZeroInflatedPoisson", "zi");

    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    /** Limits on the root mean square difference of twin rows, which only noise makes. */
    private static final double LEAST_NOISE = 0.3;

    private static final double MOST_NOISE = 6;

    private static final double LARGEST_TOTAL = 1e4;

    final String family;
    final List<String> parameters;

    Response(String family, String... parameters) {
        this.family = family;
        this.parameters = List.of(parameters);
    }

    /** Returns a row's trials, precision or days. A weighted count likelihood describes no way to make data. */
    double weight(int row) {
        return switch (this) {
            case LOGIT, PROBIT, CLOGLOG -> 1 + row % 5;
            case GAUSSIAN, GAMMA, STUDENT -> 0.5 * (1 + row % 3);
            case TOTAL -> 1 + row % 3;
            case POISSON, NEGBIN, ZIP -> 1;
        };
    }

    double[] drawParameters(RandomGenerator random) {
        return switch (this) {
            case POISSON, LOGIT, PROBIT, CLOGLOG -> new double[0];
            case NEGBIN, TOTAL -> new double[] {Priors.gamma(random, Priors.RHO_SHAPE, Priors.RHO_RATE)};
            case GAUSSIAN -> new double[] {Priors.halfCauchy(random)};
            case GAMMA -> new double[] {Math.pow(Priors.halfCauchy(random), -2)};
            case STUDENT -> new double[] {Priors.halfCauchy(random), drawDegreesOfFreedom(random)};
            case ZIP -> new double[] {random.nextDouble()};
        };
    }

    private static double drawDegreesOfFreedom(RandomGenerator random) {
        double df;
        do {
            df = Priors.gamma(random, 2, 0.1);
        } while (df < 1);
        return df;
    }

    double draw(double eta, double weight, double[] values, RandomGenerator random) {
        double mean = Math.exp(eta);
        return switch (this) {
            case POISSON -> poisson(mean, random).sample();
            case LOGIT, PROBIT, CLOGLOG -> binomial(eta, weight, random).sample() / weight;
            case NEGBIN ->
                poisson(Priors.gamma(random, values[0], values[0] / mean), random)
                        .sample();
            case TOTAL -> {
                double rate = Priors.gamma(random, weight * values[0], weight * values[0] / mean);
                // The library's draw takes time in proportion to the rate, and such a count is sure to be refused.
                yield rate > 10 * LARGEST_TOTAL ? rate : poisson(rate, random).sample();
            }
            case GAUSSIAN -> eta + values[0] / Math.sqrt(weight) * random.nextGaussian();
            case GAMMA -> Priors.gamma(random, weight * values[0], weight * values[0] / mean);
            case STUDENT ->
                eta
                        + values[0]
                                * random.nextGaussian()
                                / Math.sqrt(weight * Priors.gamma(random, values[1] / 2, values[1] / 2));
            case ZIP ->
                random.nextDouble() < values[0] ? 0 : poisson(mean, random).sample();
        };
    }

    /** Returns a row's log likelihood, up to a term that depends on the data alone. */
    double logLikelihood(double y, double eta, double weight, double[] values) {
        double mean = Math.exp(eta);
        return switch (this) {
            case POISSON -> poisson(mean, null).logProbability((int) y);
            case LOGIT, PROBIT, CLOGLOG -> binomial(eta, weight, null).logProbability((int) Math.round(y * weight));
            case NEGBIN, TOTAL -> logNegativeBinomial(y, mean, weight * values[0]);
            case GAUSSIAN -> new NormalDistribution(null, eta, values[0] / Math.sqrt(weight)).logDensity(y);
            case GAMMA -> new GammaDistribution(null, weight * values[0], mean / weight / values[0]).logDensity(y);
            case STUDENT ->
                new TDistribution(null, values[1]).logDensity((y - eta) * Math.sqrt(weight) / values[0])
                        - Math.log(values[0]);
            case ZIP ->
                Math.log((y == 0 ? values[0] : 0)
                        + (1 - values[0]) * poisson(mean, null).probability((int) y));
        };
    }

    /**
     * Returns whether data are fit for use: the half-Cauchy priors also give responses with next to no
     * noise, or nothing else. A rule that sees only the data leaves every posterior as it is.
     */
    boolean isOrdinary(double[] y) {
        if (this == TOTAL) {
            return StatUtils.max(y) <= LARGEST_TOTAL;
        }
        if (!List.of(GAUSSIAN, GAMMA, STUDENT).contains(this)) {
            return true;
        }
        double[] linked = this == GAMMA ? Arrays.stream(y).map(Math::log).toArray() : y;
        double squares = 0;
        for (int row = 0; row < y.length; row += 2) {
            squares += Math.pow(linked[row] - linked[row + 1], 2);
        }
        double noise = Math.sqrt(2 * squares / y.length);
        return noise > LEAST_NOISE && noise < MOST_NOISE;
    }

    private static double logNegativeBinomial(double y, double mean, double rho) {
        return Gamma.logGamma(y + rho)
                - Gamma.logGamma(rho)
                - rho * Math.log1p(mean / rho)
                - y * Math.log1p(rho / mean);
    }

    private static PoissonDistribution poisson(double mean, RandomGenerator random) {
        return new PoissonDistribution(
                random, mean, PoissonDistribution.DEFAULT_EPSILON, PoissonDistribution.DEFAULT_MAX_ITERATIONS);
    }

    private BinomialDistribution binomial(double eta, double trials, RandomGenerator random) {
        double chance = switch (this) {
            case PROBIT -> NORMAL.cumulativeProbability(eta);
            case CLOGLOG -> -Math.expm1(-Math.exp(eta));
            default -> 1 / (1 + Math.exp(-eta));
        };
        return new BinomialDistribution(random, (int) trials, chance);
    }
}
