package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.testing.Densities;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
    ZIP("ZeroInflatedPoisson", "zi"),
    ZINB("ZeroInflatedNegativeBinomial", "zi", "rho"),
    HURDLE_POISSON("HurdlePoisson", "hu"),
    HURDLE_NEGBIN("HurdleNegativeBinomial", "hu", "rho"),
    BETA("Beta", "phi"),
    BETA_BINOMIAL("BetaBinomial", "phi"),
    TWEEDIE("Tweedie", "phi", "power"),
    /** Four levels, whose middle cut is 0. */
    ORDINAL("Ordinal", "gap[1]", "gap[2]");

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
            case BETA_BINOMIAL -> 1 + 3 * (row % 5);
            case GAUSSIAN, GAMMA, STUDENT, TWEEDIE -> 0.5 * (1 + row % 3);
            case TOTAL -> 1 + row % 3;
            case POISSON, NEGBIN, ZIP, ZINB, HURDLE_POISSON, HURDLE_NEGBIN, BETA, ORDINAL -> 1;
        };
    }

    /** Describes some responses to the code under test. */
    Inputs describe(double[] y) {
        double[] weights =
                IntStream.range(0, y.length).mapToDouble(this::weight).toArray();
        Inputs data = new Inputs().put("family", family).put("y", y).put("weights", weights);
        return this == ORDINAL ? data.put("levels", 4).put("anchor", 1) : data;
    }

    double[] drawParameters(RandomGenerator random) {
        return switch (this) {
            case POISSON, LOGIT, PROBIT, CLOGLOG -> new double[0];
            case NEGBIN, TOTAL -> new double[] {Priors.gamma(random, Priors.RHO_SHAPE, Priors.RHO_RATE)};
            case GAUSSIAN -> new double[] {Priors.halfCauchy(random)};
            case GAMMA, BETA, BETA_BINOMIAL -> new double[] {Math.pow(Priors.halfCauchy(random), -2)};
            case STUDENT -> new double[] {Priors.halfCauchy(random), drawDegreesOfFreedom(random)};
            case ZIP, HURDLE_POISSON -> new double[] {random.nextDouble()};
            case ZINB, HURDLE_NEGBIN ->
                new double[] {random.nextDouble(), Priors.gamma(random, Priors.RHO_SHAPE, Priors.RHO_RATE)};
            case TWEEDIE -> new double[] {Math.pow(Priors.halfCauchy(random), 2), 1.01 + 0.98 * random.nextDouble()};
            case ORDINAL -> new double[] {Priors.gamma(random, 1, 0.1), Priors.gamma(random, 1, 0.1)};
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
                poisson(Math.max(Double.MIN_NORMAL, Priors.gamma(random, values[0], values[0] / mean)), random)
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
            case ZIP, ZINB, HURDLE_POISSON, HURDLE_NEGBIN -> drawWithZeros(eta, values, random);
            case BETA, BETA_BINOMIAL ->
                drawShare(values[0] * mean / (1 + mean), values[0] / (1 + mean), weight, random);
            case TWEEDIE -> drawTweedie(mean, values[0] / weight, values[1], random);
            case ORDINAL -> drawLevel(eta, values, random);
        };
    }

    private double drawWithZeros(double eta, double[] values, RandomGenerator random) {
        if (random.nextDouble() < values[0]) {
            return 0;
        }
        Response counts = values.length == 1 ? POISSON : NEGBIN;
        double count;
        do {
            count = counts.draw(eta, 1, Arrays.copyOfRange(values, 1, values.length), random);
        } while (count == 0 && (this == HURDLE_POISSON || this == HURDLE_NEGBIN));
        return count;
    }

    /** Trials come from Polya's urn, since a beta variable with tiny shapes is lost in rounding. */
    private double drawShare(double first, double second, double trials, RandomGenerator random) {
        if (this == BETA) {
            return 1 / (1 + Priors.gamma(random, second, 1) / Priors.gamma(random, first, 1));
        }
        int successes = 0;
        for (int trial = 0; trial < trials; trial++) {
            successes += random.nextDouble() < (first + successes) / (first + second + trial) ? 1 : 0;
        }
        return successes / trials;
    }

    /** The library is slow to draw a large count, which is as good as normal. */
    private static double drawTweedie(double mean, double dispersion, double power, RandomGenerator random) {
        double rate = Math.pow(mean, 2 - power) / (dispersion * (2 - power));
        double shape = (2 - power) / (power - 1);
        double count = rate > LARGEST_TOTAL
                ? Math.rint(rate + Math.sqrt(rate) * random.nextGaussian())
                : poisson(rate, random).sample();
        return count == 0 ? 0 : Priors.gamma(random, count * shape, rate * shape / mean);
    }

    private static double drawLevel(double eta, double[] gaps, RandomGenerator random) {
        double latent = eta + Math.log(1 / random.nextDouble() - 1);
        return DoubleStream.of(-gaps[0], 0, gaps[1]).filter(cut -> latent > cut).count();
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
            case ORDINAL -> Densities.ordinal((int) y, eta, values, 1);
            case ZINB, HURDLE_POISSON, HURDLE_NEGBIN, BETA, BETA_BINOMIAL, TWEEDIE ->
                Densities.logLikelihood(family, y, weight, eta, values);
        };
    }

    /**
     * Returns whether data are fit for use: the half-Cauchy priors also give responses with next to no
     * noise, or nothing else. A rule that sees only the data leaves every posterior as it is.
     */
    boolean isOrdinary(double[] y) {
        return switch (this) {
            case TOTAL -> StatUtils.max(y) <= LARGEST_TOTAL;
            case ORDINAL -> Arrays.stream(y).distinct().count() > 2;
            case GAUSSIAN, STUDENT, TWEEDIE -> hasOrdinaryNoise(y);
            case GAMMA -> hasOrdinaryNoise(Arrays.stream(y).map(Math::log).toArray());
            case BETA ->
                hasOrdinaryNoise(Arrays.stream(y)
                        .map(share -> Math.log(share / (1 - share)))
                        .toArray());
            default -> true;
        };
    }

    private static boolean hasOrdinaryNoise(double[] linked) {
        double squares = 0;
        for (int row = 0; row < linked.length; row += 2) {
            squares += Math.pow(linked[row] - linked[row + 1], 2);
        }
        double noise = Math.sqrt(2 * squares / linked.length);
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
