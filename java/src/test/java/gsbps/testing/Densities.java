package gsbps.testing;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import gsbps.family.Family;
import java.util.List;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/** Each family's likelihood and priors, from commons-math3's distributions. A new family needs its line here. */
public final class Densities {
    private static final List<String> FAMILIES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackagesOf(Family.class).stream()
                    .filter(type -> type.isAssignableTo(Family.class)
                            && !type.getModifiers().contains(JavaModifier.ABSTRACT))
                    .map(JavaClass::getSimpleName)
                    .sorted()
                    .toList();

    private static final CauchyDistribution CAUCHY = new CauchyDistribution();
    private static final NormalDistribution NORMAL = new NormalDistribution();

    private Densities() {}

    /** Returns the name of every family class in the main source. */
    public static List<String> families() {
        return FAMILIES;
    }

    /** Returns a row's log likelihood. */
    public static double logLikelihood(String family, double y, double weight, double eta, double[] p) {
        double mean = Math.exp(eta);
        return switch (family) {
            case "Poisson" -> weight * poisson(y, mean);
            case "NegativeBinomial" -> weight * negativeBinomial(y, mean, p[0]);
            case "NegativeBinomialTotal" -> negativeBinomial(y, mean, weight * p[0]);
            case "ZeroInflatedPoisson" ->
                weight * Math.log((y == 0 ? p[0] : 0) + (1 - p[0]) * Math.exp(poisson(y, mean)));
            case "BinomialLogit" -> binomial(y, weight, mean / (1 + mean));
            case "BinomialProbit" -> binomial(y, weight, NORMAL.cumulativeProbability(eta));
            case "BinomialCloglog" -> binomial(y, weight, -Math.expm1(-mean));
            case "Gaussian" -> new NormalDistribution(null, eta, p[0] / Math.sqrt(weight)).logDensity(y);
            case "Gamma" -> new GammaDistribution(null, weight * p[0], mean / (weight * p[0])).logDensity(y);
            case "Student" -> student(y - eta, p[0] / Math.sqrt(weight), p[1]);
            default -> throw new AssertionError("There is no oracle for the family " + family);
        };
    }

    /** Returns the log prior of a family's parameter, up to a constant. */
    public static double logPrior(String parameter, double value, double rhoShape, double rhoRate) {
        return switch (parameter) {
            case "rho" -> new GammaDistribution(null, rhoShape, 1 / rhoRate).logDensity(value);
            case "sigma" -> CAUCHY.logDensity(value);
            case "shape" -> CAUCHY.logDensity(1 / Math.sqrt(value)) - 1.5 * Math.log(value);
            case "df" -> new GammaDistribution(null, 2, 10).logDensity(value);
            case "zi" -> 0;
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

    private static double binomial(double y, double trials, double chance) {
        return new BinomialDistribution(null, (int) trials, chance).logProbability((int) Math.round(y * trials));
    }

    private static double student(double residual, double scale, double df) {
        return new TDistribution(null, df).logDensity(residual / scale) - Math.log(scale);
    }
}
