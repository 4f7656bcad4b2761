package gsbps.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.testing.Densities;
import gsbps.testing.Quadrature;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

class CompositeLikelihoodTest {
    /** More than two chunks of days, and more than one of reports. */
    private static final int DAYS = 2300;

    private static final int REPORTS = 1100;
    private static final int K = 40;
    private static final double[] RHO = {7};
    private static final double[][] CONTRASTS = {{0.5, -0.3, -0.2}, {-0.5, 0.7, -0.2}, {-0.5, -0.3, 0.8}};

    private final Random random = new Random(1);
    private final double[][] composition = new double[REPORTS][DAYS];
    private final double[] outerRows =
            random.ints(REPORTS, -1, 3).asDoubleStream().toArray();
    private final double[] y = random.ints(REPORTS, 0, 30).asDoubleStream().toArray();
    private final double[] days = random.ints(REPORTS, 1, 4).asDoubleStream().toArray();
    private final double[] theta = random.doubles(1 + K + 3, -1, 1).toArray();
    private final RealMatrix basis = Splines.basis(Spec.positions(DAYS), K, false);

    CompositeLikelihoodTest() {
        for (int report = 0; report < REPORTS; report++) {
            for (int day = 2 * report; day < 2 * report + 1 + report % 90; day++) {
                composition[report][day] = random.nextDouble(0.01, 0.3);
            }
        }
    }

    private Spec spec() {
        return composite(new Spec("NegativeBinomialTotal", y, days), composition, outerRows, CONTRASTS)
                .column(Spec.ones(DAYS))
                .smooth(Spec.positions(DAYS), K, 2, true);
    }

    private static Spec composite(Spec spec, double[][] weights, double[] outer, double[][] design) {
        String term = spec.with("predictors", 2).append("predictors.2.terms");
        spec.with(term + ".type", "SparseTerm")
                .with(term + ".count", design[0].length)
                .with(term + ".design", design);
        return spec.with("likelihood.type", "CompositeLikelihood")
                .with("likelihood.composition", weights)
                .with("likelihood.outer_rows", outer);
    }

    /** The log of each mean, from dense matrices. */
    private double[] links(double[] at) {
        double[] latent = basis.operate(Arrays.copyOfRange(at, 1, 1 + K));
        Arrays.setAll(latent, day -> Math.exp(at[0] + latent[day]));
        double[] outer = MatrixUtils.createRealMatrix(CONTRASTS).operate(Arrays.copyOfRange(at, 1 + K, at.length));
        double[] links = new Array2DRowRealMatrix(composition, false).operate(latent);
        Arrays.setAll(links, i -> Math.log(links[i]) + (outerRows[i] < 0 ? 0 : outer[(int) outerRows[i]]));
        return links;
    }

    private double oracle(double[] at) {
        double[] links = links(at);
        return IntStream.range(0, REPORTS)
                .mapToDouble(i -> Densities.logLikelihood("NegativeBinomialTotal", y[i], days[i], links[i], RHO))
                .sum();
    }

    private double[] moved(int coefficient, double step) {
        double[] moved = theta.clone();
        moved[coefficient] += step;
        return moved;
    }

    @Test
    void valuesGradientsAndConditionalsMatchDenseMatrices() {
        Model model = spec().model();
        Likelihood.Evaluator data = new Posterior(model).data;
        double[] gradient = new double[theta.length];
        double value = data.evaluate(theta, RHO, gradient, true);
        Likelihood.Conditionals conditionals = data.newConditionals();
        conditionals.moveTo(theta);
        for (int j : new int[] {0, 1, 17, 18, K, K + 1, K + 3}) {
            conditionals.select(j, RHO);
            assertEquals(oracle(moved(j, 0.4)) - oracle(theta), conditionals.at(0.4) - conditionals.at(0), 1e-7);
            conditionals.at(-3);
            conditionals.take(0);
            assertEquals((oracle(moved(j, 1e-5)) - oracle(moved(j, -1e-5))) / 2e-5, gradient[j], 1e-3);
        }
        conditionals.select(17, RHO);
        conditionals.take(0.3);
        assertEquals(oracle(moved(17, 0.3)) - oracle(theta), conditionals.given(RHO) - value, 1e-7);
    }

    /** A wrong curvature would bias nothing, but every chain would crawl. */
    @Test
    void theCurvaturesRowsAreTheLinksDerivatives() {
        Model model = spec().model();
        double[] curvature = new double[model.likelihood.curvatureLength()];
        new Posterior(model).data.addCurvature(theta, RHO, curvature);
        List<double[]> rows = new ArrayList<>();
        model.likelihood.curvatureRows(curvature, new int[] {0, 1, 2, 3}, (entries, weight) -> {
            double[] row = new double[theta.length];
            IntStream.range(0, entries.count()).forEach(entry -> row[entries.column(entry)] += entries.value(entry));
            rows.add(row);
        });
        for (int j : new int[] {0, 1, 17, K + 2}) {
            double[] slopes =
                    MathArrays.scale(5e4, MathArrays.ebeSubtract(links(moved(j, 1e-5)), links(moved(j, -1e-5))));
            assertArrayEquals(slopes, rows.stream().mapToDouble(row -> row[j]).toArray(), 1e-7);
        }
    }

    @Test
    void bothSamplersMatchQuadrature() {
        double[] counts = {3, 9, 4, 14};
        double[] x = {-1, -0.5, 0, 0.5, 1};
        double[][] weights = {{1, 1, 0, 0, 0}, {0, 0.5, 1, 1, 0}, {0, 0, 0, 0.2, 0.8}, {1, 1, 1, 1, 1}};
        double[] outer = {0.5, -0.5, 0, 0.5};
        Spec spec =
                composite(new Spec("Poisson", counts, Spec.NONE), weights, new double[] {0, 1, -1, 0}, new double[][] {
                    {0.5}, {-0.5}
                });
        ToDoubleFunction<double[]> logPosterior = at -> {
            double lambda = Math.exp(at[3]);
            double sum = 5.5 * at[3]
                    - 17 * Math.log(9 + 5 * lambda)
                    - lambda * at[2] * at[2] / 2
                    - at[0] * at[0]
                    - at[1] * at[1];
            double[] latent = Arrays.stream(x)
                    .map(value -> Math.exp(at[0] + at[1] * value))
                    .toArray();
            for (int i = 0; i < counts.length; i++) {
                double mean = Math.exp(outer[i] * at[2]) * MathArrays.linearCombination(weights[i], latent);
                sum += counts[i] * Math.log(mean) - mean;
            }
            return sum;
        };
        Model model =
                spec.column(Spec.ones(5)).column(x).prior(12, 9, 10, 1, 1, 0, 2).model();
        new Quadrature(logPosterior, 4)
                .assertMatches(model, new int[] {0, 1, 2, 3}, List.of(v -> v, v -> v, v -> v, Math::log));
    }

    @Test
    void badInputsAreRefusedByName() {
        assertRefused("outer_rows", spec().with("likelihood.outer_rows", MathArrays.scale(3, Spec.ones(REPORTS))));
        assertRefused("outer rows", spec().with("likelihood.outer_rows", 0));
        assertRefused(
                "positive weight", spec().with("likelihood.weights", MathArrays.ebeSubtract(days, Spec.ones(REPORTS))));
        composition[0][0] = -1;
        assertRefused("weight of the composition", spec());
        composition[0][0] = 0;
        assertRefused("composition.lengths", spec());
    }

    private static void assertRefused(String words, Spec spec) {
        String message =
                assertThrows(IllegalArgumentException.class, spec::model).getMessage();
        assertTrue(message.contains(words), message);
    }
}
