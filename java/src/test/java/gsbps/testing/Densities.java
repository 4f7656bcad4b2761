package gsbps.testing;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import gsbps.family.Distribution;
import gsbps.family.Family;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sigmoid;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;

/** Each distribution's likelihood and priors, from commons-math3's. A new one needs its line here. */
public final class Densities {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(Family.class);

    private static final CauchyDistribution CAUCHY = new CauchyDistribution();
    private static final NormalDistribution NORMAL = new NormalDistribution();

    private Densities() {}

    /** Returns the name of every family class in the main source. */
    public static List<String> families() {
        return namesOf(Family.class);
    }

    /** Returns the name of every distribution whose parameters may vary by row. */
    public static List<String> varyingDistributions() {
        return namesOf(Distribution.class).stream()
                .filter(name -> !List.of("NegativeBinomialTotal", "Ordinal").contains(name))
                .toList();
    }

    /** Returns the name of every class in the main source that implements a seam. */
    public static List<String> namesOf(Class<? extends Distribution> seam) {
        return CLASSES.stream()
                .filter(type ->
                        type.isAssignableTo(seam) && !type.getModifiers().contains(JavaModifier.ABSTRACT))
                .map(JavaClass::getSimpleName)
                .sorted()
                .toList();
    }

    /** Returns a row's log likelihood. An ordinal one has its first cut at 0. */
    public static double logLikelihood(String family, double y, double weight, double eta, double[] p) {
        double mean = Math.exp(eta);
        return switch (family) {
            case "NegativeBinomialTotal" -> negativeBinomial(y, mean, weight * p[0]);
            case "BinomialLogit" -> binomial(y, weight, mean / (1 + mean));
            case "BinomialProbit" -> binomial(y, weight, NORMAL.cumulativeProbability(eta));
            case "BinomialCloglog" -> binomial(y, weight, -Math.expm1(-mean));
            case "BetaBinomial" -> betaBinomial(y, weight, p[0] * mean / (1 + mean), p[0] / (1 + mean));
            case "Gaussian" -> new NormalDistribution(null, eta, p[0] / Math.sqrt(weight)).logDensity(y);
            case "Gamma" -> new GammaDistribution(null, weight * p[0], mean / (weight * p[0])).logDensity(y);
            case "Student" -> student(y - eta, p[0] / Math.sqrt(weight), p[1]);
            case "Tweedie" -> tweedie(y, mean, p[0] / weight, p[1]);
            default -> weight * unweighted(family, y, eta, p);
        };
    }

    /** For the families whose weights multiply the log likelihood. */
    private static double unweighted(String family, double y, double eta, double[] p) {
        double mean = Math.exp(eta);
        return switch (family) {
            case "Poisson" -> poisson(y, mean);
            case "NegativeBinomial" -> negativeBinomial(y, mean, p[0]);
            case "ZeroInflatedPoisson" -> inflated(y, p[0], poisson(y, mean));
            case "ZeroInflatedNegativeBinomial" -> inflated(y, p[0], negativeBinomial(y, mean, p[1]));
            case "HurdlePoisson" -> hurdle(y, p[0], poisson(y, mean), -mean);
            case "HurdleNegativeBinomial" ->
                hurdle(y, p[0], negativeBinomial(y, mean, p[1]), negativeBinomial(0, mean, p[1]));
            case "Beta" -> new BetaDistribution(null, p[0] * mean / (1 + mean), p[0] / (1 + mean)).logDensity(y);
            case "Ordinal" -> ordinal((int) y, eta, p, 0);
            default -> throw new AssertionError("There is no oracle for the family " + family);
        };
    }

    /** Returns the log probability of a level, as a difference of two cumulative ones. */
    public static double ordinal(int level, double eta, double[] gaps, int anchor) {
        double[] cuts = new double[gaps.length + 1];
        for (int cut = 1; cut < cuts.length; cut++) {
            cuts[cut] = cuts[cut - 1] + gaps[cut - 1];
        }
        double centre = eta + cuts[anchor];
        double upper = level == cuts.length ? Double.POSITIVE_INFINITY : cuts[level] - centre;
        double lower = level == 0 ? Double.NEGATIVE_INFINITY : cuts[level - 1] - centre;
        Sigmoid logistic = new Sigmoid();
        return Math.log(
                lower > 0
                        ? logistic.value(-lower) - logistic.value(-upper)
                        : logistic.value(upper) - logistic.value(lower));
    }

    /** Returns the log density of a Poisson number of gamma amounts, summed over every number that matters. */
    public static double tweedie(double y, double mean, double dispersion, double power) {
        double rate = Math.pow(mean, 2 - power) / (dispersion * (2 - power));
        if (y == 0) {
            return -rate;
        }
        double shape = (2 - power) / (power - 1);
        double scale = mean / (rate * shape);
        double likeliest = Math.pow(y, 2 - power) / (dispersion * (2 - power));
        double reach = 20 + 10 * Math.sqrt(likeliest);
        double[] terms = IntStream.rangeClosed((int) Math.max(1, likeliest - reach), (int) (likeliest + reach))
                .mapToDouble(count ->
                        poisson(count, rate) + count * shape * Math.log(y / scale) - Gamma.logGamma(count * shape))
                .toArray();
        double top = StatUtils.max(terms);
        double sum = Arrays.stream(terms).map(term -> Math.exp(term - top)).sum();
        return top + Math.log(sum / y) - y / scale;
    }

    /** Returns the log probability that a continuous response lies between two values. */
    public static double logBetween(String family, double from, double to, double weight, double eta, double[] p) {
        double mean = Math.exp(eta);
        double spread = p[0] / Math.sqrt(weight);
        DoubleUnaryOperator below = switch (family) {
            case "Gaussian" -> y -> NORMAL.cumulativeProbability((y - eta) / spread);
            case "Student" -> y -> new TDistribution(null, p[1]).cumulativeProbability((y - eta) / spread);
            case "Gamma" -> new GammaDistribution(null, weight * p[0], mean / (weight * p[0]))::cumulativeProbability;
            case "Beta" ->
                new BetaDistribution(null, p[0] * mean / (1 + mean), p[0] / (1 + mean))::cumulativeProbability;
            default -> throw new AssertionError("There is no oracle for the tails of the family " + family);
        };
        double chance = (to == Double.POSITIVE_INFINITY ? 1 : below.applyAsDouble(to)) - below.applyAsDouble(from);
        return (family.equals("Beta") ? weight : 1) * Math.log(chance);
    }

    /** Returns the mean that a predictor gives under a link, or NaN. */
    public static double mean(String link, double eta) {
        return switch (link) {
            case "identity" -> eta;
            case "log" -> Math.exp(eta);
            case "inverse" -> 1 / eta;
            case "sqrt" -> Math.pow(Math.sqrt(eta), 4);
            case "logit" -> new Sigmoid().value(eta);
            case "probit" -> NORMAL.cumulativeProbability(eta);
            case "cloglog" -> new ExponentialDistribution(null, 1).cumulativeProbability(Math.exp(eta));
            case "cauchit" -> CAUCHY.cumulativeProbability(eta);
            default -> throw new AssertionError("There is no oracle for the link " + link);
        };
    }

    /** Returns the log prior of a family's parameter, up to a constant. */
    public static double logPrior(String parameter, double value, double rhoShape, double rhoRate) {
        return switch (parameter) {
            case "rho" -> new GammaDistribution(null, rhoShape, 1 / rhoRate).logDensity(value);
            case "sigma" -> CAUCHY.logDensity(value);
            case "shape", "phi" -> CAUCHY.logDensity(1 / Math.sqrt(value)) - 1.5 * Math.log(value);
            case "df" -> new GammaDistribution(null, 2, 10).logDensity(value);
            case "zi", "hu", "power" -> 0;
            case "gap between cuts" -> new ExponentialDistribution(null, 10).logDensity(value);
            default -> throw new AssertionError("There is no oracle for the parameter " + parameter);
        };
    }

    private static double poisson(double y, double mean) {
        return new PoissonDistribution(null, mean, 1e-12, 1).logProbability((int) y);
    }

    /** The library's own takes only a whole rho. */
    private static double negativeBinomial(double y, double mean, double rho) {
        double chance = rho / (rho + mean);
        return Math.log(chance / (rho + y)) + new BetaDistribution(null, rho, y + 1).logDensity(chance);
    }

    private static double inflated(double y, double zi, double logChance) {
        return y == 0 ? Math.log(zi + (1 - zi) * Math.exp(logChance)) : Math.log1p(-zi) + logChance;
    }

    private static double hurdle(double y, double hu, double logChance, double logZero) {
        return y == 0 ? Math.log(hu) : Math.log1p(-hu) + logChance - Math.log(-Math.expm1(logZero));
    }

    private static double betaBinomial(double y, double trials, double first, double second) {
        return Beta.logBeta(first + y * trials, second + (1 - y) * trials) - Beta.logBeta(first, second);
    }

    private static double binomial(double y, double trials, double chance) {
        return new BinomialDistribution(null, (int) trials, chance).logProbability((int) Math.round(y * trials));
    }

    private static double student(double residual, double scale, double df) {
        return new TDistribution(null, df).logDensity(residual / scale) - Math.log(scale);
    }
}
