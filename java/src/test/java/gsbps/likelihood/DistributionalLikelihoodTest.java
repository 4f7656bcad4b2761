package gsbps.likelihood;

import static gsbps.likelihood.Trial.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.family.Continuous;
import gsbps.family.Distribution;
import gsbps.family.Link;
import gsbps.family.Parameter;
import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DistributionalLikelihoodTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final int FEW = 40;

    /** More than two chunks have weight, so the censored rows begin inside one and fill another. */
    private static final int MANY = 3000;

    /** Each predictor has an offset, a slope and two groups' intercepts. A quarter of the rows have no weight. */
    private static final class Study {
        final Random random = new Random(1);
        final String family;
        final Distribution distribution;
        final int[] predicted;
        final double[] y;
        final double[] weights;
        final double[] x;
        final int[] groups;
        final double[] lower;
        final double[] upper;
        final Spec spec;
        double offset = 0.2;
        DoubleUnaryOperator toOwnLink = eta -> eta;

        Study(String family, int rows, int... predicted) {
            this.family = family;
            this.predicted = predicted;
            distribution = Distribution.named(family);
            double[] some = DoubleStream.of(0, 0.25, 0.75, 1, 2, 3)
                    .filter(distribution::supports)
                    .toArray();
            y = random.ints(rows, 0, some.length).mapToDouble(i -> some[i]).toArray();
            weights = random.ints(rows, 0, 4)
                    .mapToDouble(i -> i == 0 ? 0 : i == 1 ? 8 : 4)
                    .toArray();
            x = random.doubles(rows, -1, 1).toArray();
            groups = random.ints(rows, 0, 2).toArray();
            lower = y.clone();
            upper = y.clone();
            spec = new Spec(family, y, weights).distributional();
            spec.with(
                    "likelihood.predicted",
                    Arrays.stream(predicted).asDoubleStream().toArray());
            for (int predictor = 0; predictor <= predicted.length; predictor++) {
                (predictor == 0 ? spec : spec.nextPredictor()).column(x).groups(groups, 2);
                spec.offset(MathArrays.scale(predictor == 0 ? offset : 1, Spec.ones(rows)));
            }
        }

        /** Rows are in turn censored on the right, on the left, in an interval, and not at all. */
        Study censored() {
            Arrays.setAll(lower, i -> i % 4 == 1 ? -INFINITY : i % 4 == 2 ? y[i] - 0.4 : y[i]);
            Arrays.setAll(upper, i -> i % 4 == 0 ? INFINITY : i % 4 == 2 ? y[i] + 0.1 : y[i]);
            spec.with("likelihood.lower", lower).with("likelihood.upper", upper);
            return this;
        }

        Study linked(String link, double newOffset, double spread, double divisor) {
            offset = newOffset;
            spec.link(link, spread, divisor).with("predictors.1.offset", MathArrays.scale(offset, Spec.ones(y.length)));
            toOwnLink = eta -> {
                double mean = Densities.mean(link, spread * eta) / divisor;
                return distribution.link() == Link.IDENTITY
                        ? mean
                        : Math.log(distribution.link() == Link.LOG ? mean : mean / (1 - mean));
            };
            return this;
        }

        /** Returns some coefficients, and then a value of each parameter that no predictor gives. */
        double[] point() {
            DoubleStream.Builder point = DoubleStream.builder();
            new Random(2).doubles(3 + 3 * predicted.length, -0.2, 0.2).forEach(point);
            List<Parameter> all = distribution.parameters(1, 1);
            for (int which = 0; which < all.size(); which++) {
                if (predictorOf(which) == 0) {
                    point.add(all.get(which).toNatural(0.5));
                }
            }
            return point.build().toArray();
        }

        private int predictorOf(int parameter) {
            return 1 + Arrays.stream(predicted).boxed().toList().indexOf(parameter);
        }

        double logLikelihood(double[] at) {
            List<Parameter> all = distribution.parameters(1, 1);
            int[] sources = Arrays.stream(MathArrays.natural(all.size()))
                    .map(this::predictorOf)
                    .toArray();
            double sum = 0;
            for (int i = 0; i < y.length; i++) {
                double[] p = new double[all.size()];
                for (int which = 0, next = 3 + 3 * predicted.length; which < p.length; which++) {
                    p[which] = sources[which] == 0
                            ? at[next++]
                            : all.get(which).toNatural(1 + terms(at, sources[which], i));
                }
                double eta = toOwnLink.applyAsDouble(offset + terms(at, 0, i));
                if (weights[i] > 0) {
                    sum += lower[i] == upper[i]
                            ? Densities.logLikelihood(family, y[i], weights[i], eta, p)
                            : Densities.logBetween(family, lower[i], upper[i], weights[i], eta, p);
                }
            }
            return sum;
        }

        private double terms(double[] at, int predictor, int row) {
            return at[3 * predictor] * x[row] + at[3 * predictor + 1 + groups[row]];
        }

        Trial trial() {
            return new Trial(spec, point());
        }

        Trial assertMatches() {
            Trial trial = trial();
            trial.assertMatches(this::logLikelihood);
            return trial;
        }
    }

    static List<String> continuous() {
        return Densities.namesOf(Continuous.class);
    }

    @ParameterizedTest
    @MethodSource("gsbps.testing.Densities#varyingDistributions")
    void everyChoiceOfPredictedParametersMatchesTheOracleAndAllocatesNothing(String family) {
        int[][] choices = {{}, {0}, {1}, {1, 0}};
        for (int[] predicted : Arrays.copyOf(
                choices, 1 << Distribution.named(family).parameters(1, 1).size())) {
            new Study(family, FEW, predicted).assertMatches().assertNoPassAllocates();
        }
    }

    @ParameterizedTest
    @MethodSource("continuous")
    void censoredRowsMatchTheOracle(String family) {
        new Study(family, FEW).censored().assertMatches();
        int[] all =
                MathArrays.natural(Distribution.named(family).parameters(1, 1).size());
        new Study(family, FEW, all).censored().assertMatches();
    }

    @Test
    void soDoSeveralChunks() {
        new Study("ZeroInflatedNegativeBinomial", MANY, 0).assertMatches();
        new Study("Gaussian", MANY, 0)
                .censored()
                .linked("log", 0.2, 1, 2)
                .assertMatches()
                .assertNoPassAllocates();
    }

    @ParameterizedTest
    @CsvSource({
        "Gaussian, log, 0.2, 1.5, 2", "Student, inverse, 1.5, 0.7, 3", "Gamma, identity, 1.5, 3, 2",
        "Gamma, inverse, 1.5, 0.5, 2", "Poisson, sqrt, 1.5, 1, 1", "NegativeBinomial, identity, 1.5, 2, 1",
        "Tweedie, sqrt, 1.5, 1.3, 2", "BinomialLogit, cauchit, 0.2, 1, 1", "BinomialLogit, log, -1.5, 1, 1",
        "BinomialLogit, identity, 2, 0.25, 1", "Beta, probit, 0.2, 1, 1", "BetaBinomial, cloglog, 0.2, 1, 1",
        "Gaussian, logit, 0.2, 1, 0.5"
    })
    void changedLinksMatchTheOracle(String family, String link, double offset, double spread, double divisor) {
        new Study(family, FEW)
                .linked(link, offset, spread, divisor)
                .assertMatches()
                .assertNoPassAllocates();
    }

    @ParameterizedTest
    @CsvSource({"Poisson, identity", "Gamma, inverse", "Gaussian, sqrt", "BinomialLogit, identity"})
    void anImpossibleMeanHasNoLikelihoodAndNoGradient(String family, String link) {
        Study study = new Study(family, FEW).linked(link, 0.5, 1, 1);
        double[] beyond = Slopes.moved(study.point(), 1, -2);
        assertEquals(Double.NEGATIVE_INFINITY, study.trial().value(beyond));
        assertArrayEquals(new double[3], study.trial().gradient(beyond, false));
    }

    /** If every positive count is 1, only the prior keeps the mean from going there. */
    @ParameterizedTest
    @CsvSource({"HurdlePoisson, 1", "HurdleNegativeBinomial, 2"})
    void underAVanishingMeanAPositiveCountIsOne(String family, int parameters) {
        Spec spec = new Spec(family, new double[] {1, 3}, Spec.NONE)
                .distributional()
                .column(Spec.ones(2));
        double[] point = Arrays.copyOf(new double[] {-50, 0.5, 2}, 1 + parameters);
        Trial trial = new Trial(spec, point);
        double[] far = Slopes.moved(point, 0, -2000);
        assertEquals(trial.value(point) - 2 * 2000, trial.value(far), 1e-8);
        assertEquals(2, trial.gradient(far, false)[0], 1e-10);
    }

    /** Both cumulative probabilities round to 1 here, or underflow. */
    @ParameterizedTest
    @CsvSource({"50, 51", "-51, -50", "50, Infinity", "-Infinity, -50"})
    void farOutACensoredRowStillPulls(double lower, double upper) {
        Spec spec =
                new Spec("Gaussian", new double[1], Spec.NONE).distributional().column(Spec.ones(1));
        double[] point = {0, 1};
        Trial trial = new Trial(spec.with("likelihood.lower", lower).with("likelihood.upper", upper), point);
        // The series of Mills' ratio.
        double ratio = (1 - Math.pow(50, -2) + 3 * Math.pow(50, -4)) / 50;
        assertEquals(-1250 - Math.log(2 * Math.PI) / 2 + Math.log(ratio), trial.value(point), 1e-8);
        assertEquals(Math.signum(lower) / ratio, trial.gradient(point, false)[0], 1e-6);
    }

    /** A wrong curvature would bias nothing, but every chain would crawl. Here no row's is negative. */
    @ParameterizedTest
    @CsvSource({"Gaussian, 3000", "Gamma, 40", "HurdlePoisson, 40"})
    void theCurvatureIsEachPredictorsBlockOfTheHessian(String family, int rows) {
        Trial trial = new Study(family, rows, 0).trial();
        double[][] hessian = trial.hessian();
        double[][] curvature = trial.curvature();
        for (int a = 0; a < hessian.length; a++) {
            for (int b = 0; b < hessian.length; b++) {
                double scale = Math.sqrt(hessian[a][a] * hessian[b][b]);
                assertEquals(a / 3 == b / 3 ? hessian[a][b] : 0, curvature[a][b], 1e-4 * scale);
            }
        }
    }

    @Test
    void thatOfCensoredRowsIsTheHessianToo() {
        Trial trial = new Study("Gaussian", FEW).censored().trial();
        assertArrayEquals(trial.hessian()[1], trial.curvature()[1], 1e-3);
    }

    @Test
    void thatOfAChangedLinkIsFishers() {
        Study study = new Study("Gaussian", FEW).linked("log", 0.2, 1.5, 2);
        double[] at = study.point();
        double information = 0;
        for (int i = 0; i < FEW; i++) {
            double slope = Slopes.of(study.toOwnLink, study.offset + study.terms(at, 0, i));
            information += study.weights[i] * Math.pow(slope * study.x[i] / at[3], 2);
        }
        assertEquals(information, study.trial().curvature()[0][0], 1e-6);
    }

    @Test
    void aPredictorMayHaveItsOwnTaus() {
        Model model = new Spec("Gaussian", Spec.positions(6), Spec.NONE)
                .prior(1, 1, 1, 1, 1, 0, 2)
                .distributional()
                .with("likelihood.predicted", 0)
                .column(Spec.ones(6))
                .nextPredictor()
                .column(Spec.ones(6))
                .smooth(Spec.positions(6), 4, 2, true)
                .with("predictors.2.tau", 3, 5)
                .model();
        // The smooth is a line, so only tau penalises it.
        double[] gradient = new double[6];
        new State(model).coefficientPrior(new double[] {1, 1, -3, -1, 1, 3}, gradient);
        assertArrayEquals(new double[] {-2, -3, 15, 5, -5, -15}, gradient, 1e-12);
    }

    @Test
    void badInputsAreRefusedByName() {
        assertRefused("likelihood.predicted", new Study("Gaussian", FEW, 1).spec);
        assertRefused("given once", new Study("Student", FEW, 1, 1).spec);
        assertRefused("the predictors", new Study("Gaussian", FEW).spec.nextPredictor());
        assertRefused(
                "each covariate",
                new Study("Gaussian", FEW)
                        .spec
                        .with("likelihood.predicted", 0)
                        .nextPredictor()
                        .column(Spec.ones(3)));
        assertRefused("tau", new Study("Gaussian", FEW).spec.with("predictors.1.tau", 1));
        assertRefused("In this family", new Study("Poisson", FEW).censored().spec);
        assertRefused(
                "the upper ends", new Study("Gaussian", FEW).censored().spec.with("likelihood.upper", 1));
        assertRefused(
                "the lower ends",
                new Study("Gaussian", FEW).spec.with("likelihood.lower", 0).with("likelihood.upper", 1));
        for (double end : new double[] {9, Double.NaN}) {
            Study study = new Study("Gaussian", FEW).censored();
            study.lower[2] = end;
            assertRefused("at most the upper one", study.spec);
        }
        assertRefused("spread", new Study("Gaussian", FEW).spec.link("log", 0, 1));
        assertRefused("divisor", new Study("Gaussian", FEW).spec.link("log", 1, -1));
        assertRefused("no link called cube", new Study("Gaussian", FEW).spec.link("cube", 1, 1));
        assertRefused("possible in its family", new Study("Beta", FEW).spec.with("likelihood.y", Spec.ones(FEW)));
        assertRefused(
                "needs the DistributionalLikelihood",
                new Study("Beta", FEW).spec.with("likelihood.type", "RowLikelihood"));
    }
}
