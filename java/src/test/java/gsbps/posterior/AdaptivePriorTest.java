package gsbps.posterior;

import gsbps.term.Adaptation;
import gsbps.testing.Estimate;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.numbers.gamma.Digamma;
import org.junit.jupiter.api.Test;

/**
 * Both samplers share the moves of the local weights, so these need an oracle of their own. With data of no weight the
 * coefficients integrate out: lambda keeps its prior, and the weights' prior is tilted by sqrt(prod(omega) / |P|).
 */
class AdaptivePriorTest {
    private static final int K = 7;
    private static final int DIFFERENCES = K - 2;
    private static final int PROPOSALS = 20_000;
    private static final double EPSILON = 0.5;
    private static final Adaptation PRIOR = new Adaptation(6, 3);

    private final RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));

    @Test
    void localWeightsAndLambdaFollowTheirPrior() {
        RealMatrix differences = Splines.differences(K, 2, false);
        double[][] omegas = new double[PROPOSALS][];
        Arrays.setAll(omegas, i -> productsOfFactors());
        double[] tilts = new double[PROPOSALS];
        Arrays.setAll(
                tilts,
                i -> Math.sqrt(StatUtils.product(omegas[i])
                        / new LUDecomposition(Splines.penalty(differences, omegas[i], EPSILON)).getDeterminant()));
        double[] shares = MathArrays.normalizeArray(tilts, 1);

        double[] constants = {PRIOR.df(), PRIOR.regionShape()};
        Spec spec = new Spec("Poisson", new double[] {1}, new double[] {1e-30})
                .prior(12, 9, 10, 1, 1, EPSILON, 1)
                .smooth(new double[] {0.5}, Spec.NONE, K, 2, Spec.NONE, false, constants);
        double meanLogLambda = Digamma.value(5) - Math.log(5) - Digamma.value(12) + Math.log(9);
        for (String sampler : new String[] {"blocked", "gibbs"}) {
            double[][] draws = spec.sample(sampler, 250, 15_000);
            Estimate.of(draws[K], Math::log).assertAgrees(new Estimate(meanLogLambda, 0), 0.02, sampler + " lambda");
            for (int j = 0; j < DIFFERENCES; j++) {
                Estimate.of(draws[K + 2 + j], Math::log)
                        .assertAgrees(meanLog(omegas, j, shares), 0.05, sampler + " omega " + j);
            }
        }
    }

    private double[] productsOfFactors() {
        double[] omega = Spec.ones(DIFFERENCES);
        for (int layer = 0; layer < PRIOR.layers(); layer++) {
            for (int factor = 0; factor < PRIOR.factors(layer, DIFFERENCES); factor++) {
                double value = random.nextGamma(PRIOR.shape(layer), 1 / PRIOR.shape(layer));
                int end = PRIOR.start(layer, factor + 1, DIFFERENCES);
                for (int i = PRIOR.start(layer, factor, DIFFERENCES); i < end; i++) {
                    omega[i] *= value;
                }
            }
        }
        return omega;
    }

    /** Self-normalised importance sampling. */
    private static Estimate meanLog(double[][] omegas, int difference, double[] shares) {
        double[] logs = Arrays.stream(omegas)
                .mapToDouble(omega -> Math.log(omega[difference]))
                .toArray();
        double mean = MathArrays.linearCombination(logs, shares);
        Arrays.setAll(logs, i -> shares[i] * (logs[i] - mean));
        return new Estimate(mean, MathArrays.safeNorm(logs));
    }
}
