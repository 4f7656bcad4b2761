package gsbps.posterior;

import gsbps.family.Family;
import gsbps.family.Parameter;
import gsbps.input.Inputs;
import gsbps.likelihood.DistributionalLikelihood;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.term.Design;
import gsbps.term.Precision;
import gsbps.term.Prior;
import gsbps.term.Root;
import gsbps.term.Term;
import gsbps.testing.Densities;
import gsbps.testing.Estimate;
import gsbps.testing.Quadrature;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;

/** Priors of kinds that the package lacks, through the seams alone, and a second predictor, against quadrature. */
class SeamsTest {
    private static final Prior PRIOR = new Prior(12, 9, 10, 1, 1, 0, 2);
    private static final double[] COUNTS = {0, 2, 1, 6, 3, 0};
    private static final DoubleUnaryOperator SAME = x -> x;

    @Test
    void aConjugateLambdaAndACorrelation() {
        int[] levels = {0, 0, 0, 1, 1, 1};
        Model model = counts(List.of(), new Regrouped(Spec.groupTerm(levels, 2), new Correlated(), Spec.NONE));
        ToDoubleFunction<double[]> logPosterior = x -> {
            double lambda = Math.exp(x[2]);
            double phi = Math.tanh(x[3]);
            double quadratic = lambda * (x[0] * x[0] - 2 * phi * x[0] * x[1] + x[1] * x[1]) / (1 - phi * phi);
            return poisson(row -> x[levels[row]])
                    + lambdaPrior(x[2])
                    + x[2]
                    - quadratic / 2
                    + 4.5 * Math.log(1 - phi * phi);
        };
        new Quadrature(logPosterior, 4)
                .assertMatches(model, new int[] {0, 1, 2, 4}, List.of(SAME, SAME, Math::log, FastMath::atanh));
    }

    @Test
    void twoLambdasThatAreNotConjugateOnACentredTerm() {
        int[] levels = {0, 0, 1, 1, 2, 2};
        Model model = counts(
                List.of(Spec.ones(6)), new Regrouped(Spec.groupTerm(levels, 3), new Overlapping(), Spec.ones(3)));
        ToDoubleFunction<double[]> logPosterior = x -> {
            double[] theta = {x[1], x[2], -x[1] - x[2]};
            double[] lambdas = {Math.exp(x[3]), Math.exp(x[4])};
            double quadratic = lambdas[0] * (Math.pow(theta[0] - theta[1], 2) + Math.pow(theta[1] - theta[2] / 2, 2))
                    + lambdas[1] * StatUtils.sumSq(theta);
            return poisson(row -> x[0] + theta[levels[row]])
                    + lambdaPrior(x[3])
                    + lambdaPrior(x[4])
                    + (new Overlapping().logDeterminant(lambdas) - quadratic - PRIOR.tau() * x[0] * x[0]) / 2;
        };
        List<DoubleUnaryOperator> scales = List.of(SAME, SAME, SAME, Math::log, Math::log);
        for (double[][] draws :
                new Quadrature(logPosterior, 5).assertMatches(model, new int[] {0, 1, 2, 4, 6}, scales)) {
            // Times its rate, a delta that goes with its lambda is a unit gamma, whose variance is its shape.
            double shape = PRIOR.deltaConditionalShape();
            double[] pivots = new double[draws[6].length];
            Arrays.setAll(pivots, i -> draws[7][i] * PRIOR.deltaConditionalRate(draws[6][i]));
            Estimate.of(pivots, x -> (x - shape) * (x - shape) / shape).assertAgrees(new Estimate(1, 0), 0.02, "delta");
        }
    }

    @Test
    void aSecondPredictor() {
        double[] y = {0.3, 1.1, 0.6, 3.5, -1.4, 2.2};
        int[] levels = {0, 0, 0, 1, 1, 1};
        Predictor mean = new Predictor(Spec.NONE, List.of(Spec.ones(6)), List.of(), PRIOR);
        Predictor logSd = new Predictor(Spec.NONE, List.of(), List.of(Spec.groupTerm(levels, 2)), PRIOR);
        ToDoubleFunction<double[]> logPosterior = x -> {
            double sum = lambdaPrior(x[3])
                    + x[3]
                    - (Math.exp(x[3]) * (x[1] * x[1] + x[2] * x[2]) + PRIOR.tau() * x[0] * x[0]) / 2;
            for (int row = 0; row < y.length; row++) {
                sum += Densities.logLikelihood(
                        "Gaussian", y[row], 1, x[0], new double[] {Math.exp(x[1 + levels[row]])});
            }
            return sum;
        };
        Inputs data = new Inputs().put("family", "Gaussian").put("y", y).put("predicted", 0);
        Model model = new Model(new DistributionalLikelihood(data, List.of(mean, logSd), PRIOR), PRIOR);
        new Quadrature(logPosterior, 4)
                .assertMatches(model, new int[] {0, 1, 2, 3}, List.of(SAME, SAME, SAME, Math::log));
    }

    private static Model counts(List<double[]> columns, Term term) {
        Observations data = new Observations(Family.named("Poisson"), COUNTS, Spec.NONE);
        return RowLikelihood.model(data, new Predictor(Spec.NONE, columns, List.of(term), PRIOR), PRIOR);
    }

    private static double poisson(IntToDoubleFunction eta) {
        return IntStream.range(0, COUNTS.length)
                .mapToDouble(row -> COUNTS[row] * eta.applyAsDouble(row) - Math.exp(eta.applyAsDouble(row)))
                .sum();
    }

    private static double lambdaPrior(double logLambda) {
        double half = PRIOR.nu() / 2;
        return half * logLambda
                - (half + PRIOR.deltaShape()) * Math.log(PRIOR.deltaRate() + half * Math.exp(logLambda));
    }

    /** The design of random intercepts under another prior. */
    private record Regrouped(Term groups, Precision precision, double[] centring) implements Term {
        @Override
        public List<double[]> covariates() {
            return groups.covariates();
        }

        @Override
        public Design design(int[] rows) {
            return groups.design(rows);
        }

        @Override
        public int entriesPerRow() {
            return 1;
        }
    }

    /** Two coefficients of precision lambda and correlation phi, whose prior is (1 - phi^2)^4. */
    private static final class Correlated implements Precision {
        @Override
        public List<Root> roots() {
            return List.of(Root.identity(2), new Root(1, 2, (row, entries) -> {
                entries.add(0, 1);
                entries.add(1, -1);
            }));
        }

        @Override
        public int lambdas() {
            return 1;
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(new Parameter("phi", -1, 1, 0, phi -> 4 * Math.log(1 - phi * phi)));
        }

        @Override
        public void weigh(double[] values, double[] weights) {
            weights[0] = values[0] / (1 + values[1]);
            weights[1] = values[0] * values[1] / (1 - values[1] * values[1]);
        }

        @Override
        public double logDeterminant(double[] values) {
            return Math.log(values[0] * values[0] / (1 - values[1] * values[1]));
        }

        @Override
        public int rank(int lambda) {
            return 2;
        }
    }

    /** Two penalties on the same three coefficients, which sum to zero. The first also sees their level. */
    private static final class Overlapping implements Precision {
        @Override
        public List<Root> roots() {
            Root first = new Root(2, 3, (row, entries) -> {
                entries.add(row, 1);
                entries.add(row + 1, -1.0 / (row + 1));
            });
            return List.of(first, Root.identity(3));
        }

        @Override
        public int lambdas() {
            return 2;
        }

        @Override
        public void weigh(double[] values, double[] weights) {
            System.arraycopy(values, 0, weights, 0, 2);
        }

        /** Of the precision of the first two coefficients. */
        @Override
        public double logDeterminant(double[] values) {
            double across = values[1] - 0.25 * values[0];
            return Math.log((1.25 * values[0] + 2 * values[1]) * (3.25 * values[0] + 2 * values[1]) - across * across);
        }

        @Override
        public int rank(int lambda) {
            return 2;
        }

        @Override
        public boolean isConjugate(int lambda) {
            return false;
        }
    }
}
