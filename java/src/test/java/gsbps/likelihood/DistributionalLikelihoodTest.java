package gsbps.likelihood;

import static gsbps.likelihood.Trial.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Continuous;
import gsbps.family.Distribution;
import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DistributionalLikelihoodTest {
    private static final int FEW = 40;

    /** More than two chunks have weight, so the censored rows begin inside one and fill another. */
    private static final int MANY = 3000;

    static List<String> continuous() {
        return Densities.namesOf(Continuous.class);
    }

    @ParameterizedTest
    @MethodSource("gsbps.testing.Densities#varyingDistributions")
    void everyChoiceOfPredictedParametersMatchesTheOracleAndAllocatesNothing(String family) {
        int[][] choices = {{}, {0}, {1}, {1, 0}};
        for (int[] predicted : Arrays.copyOf(
                choices, 1 << Distribution.named(family).parameters(1, 1).size())) {
            new RowStudy(family, FEW, predicted).assertMatches().assertNoPassAllocates();
        }
    }

    @ParameterizedTest
    @MethodSource("continuous")
    void censoredRowsMatchTheOracle(String family) {
        new RowStudy(family, FEW).censored().assertMatches();
        int[] all =
                MathArrays.natural(Distribution.named(family).parameters(1, 1).size());
        new RowStudy(family, FEW, all).censored().assertMatches();
    }

    @Test
    void soDoSeveralChunks() {
        new RowStudy("ZeroInflatedNegativeBinomial", MANY, 0).assertMatches();
        new RowStudy("Gaussian", MANY, 0)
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
        new RowStudy(family, FEW)
                .linked(link, offset, spread, divisor)
                .assertMatches()
                .assertNoPassAllocates();
    }

    @ParameterizedTest
    @CsvSource({"Poisson, identity", "Gamma, inverse", "Gaussian, sqrt", "BinomialLogit, identity"})
    void anImpossibleMeanHasNoLikelihoodAndNoGradient(String family, String link) {
        RowStudy study = new RowStudy(family, FEW).linked(link, 0.5, 1, 1);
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

    /** A difference of two tails would be mostly rounding error here. */
    @ParameterizedTest
    @MethodSource("continuous")
    void aVeryNarrowIntervalActsAsAnExactRow(String family) {
        int[] all =
                MathArrays.natural(Distribution.named(family).parameters(1, 1).size());
        RowStudy study = new RowStudy(family, FEW, all);
        double[] upper = Arrays.stream(study.y).map(y -> y + 1e-14).toArray();
        study.spec.with("likelihood.lower", study.y).with("likelihood.upper", upper);
        double[] point = study.point();
        Trial trial = study.trial();
        for (int j = 0; j < point.length; j++) {
            double[] moved = Slopes.moved(point, j, 0.1);
            double rise = study.logLikelihood(moved) - study.logLikelihood(point);
            assertEquals(rise, trial.value(moved) - trial.value(point), 1e-5);
            assertEquals(Slopes.of(study::logLikelihood, point, j), trial.gradient(point, false)[j], 1e-2);
        }
    }

    /** One trial succeeds and one fails, where the chance of success rounds to 1. */
    @ParameterizedTest
    @CsvSource({"probit, 12", "cloglog, 5"})
    void aChanceCloseToOneIsNoWall(String link, double eta) {
        Spec spec = new Spec("BinomialLogit", new double[] {1, 0}, Spec.NONE)
                .distributional()
                .link(link, 1, 1)
                .column(Spec.ones(2));
        DoubleUnaryOperator failure =
                link.equals("probit") ? x -> Math.log(Densities.mean(link, -x)) : x -> -Math.exp(x);
        double[] point = {eta};
        Trial trial = new Trial(spec, point);
        assertEquals(failure.applyAsDouble(eta), trial.value(point), 1e-9);
        assertEquals(Slopes.of(failure, eta), trial.gradient(point, false)[0], 1e-7);
        assertTrue(Double.isFinite(trial.value(new double[] {1e4})));
    }

    /** The best line through these counts has a mean of 0 in the first row, so Laplace's method aims beyond that. */
    @ParameterizedTest
    @ValueSource(strings = {"blocked", "gibbs"})
    void aModeAgainstAWallIsSampled(String sampler) {
        double[] x = Spec.positions(8);
        double[][] draws = new Spec("NegativeBinomial", new double[] {0, 0, 0, 0, 1, 3, 5, 9}, Spec.NONE)
                .distributional()
                .link("identity", 2, 1)
                .offset(Spec.ones(8))
                .column(Spec.ones(8))
                .column(x)
                .sample(sampler, 50, 50);
        assertTrue(Arrays.stream(draws[0]).allMatch(intercept -> intercept > -1));
        assertTrue(Arrays.stream(draws[0]).distinct().count() > 10);
    }

    /** A wrong curvature would bias nothing, but every chain would crawl. Here no row's is negative. */
    @ParameterizedTest
    @CsvSource({"Gaussian, 3000", "Gamma, 40", "HurdlePoisson, 40"})
    void theCurvatureIsEachPredictorsBlockOfTheHessian(String family, int rows) {
        Trial trial = new RowStudy(family, rows, 0).trial();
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
        Trial trial = new RowStudy("Gaussian", FEW).censored().trial();
        assertArrayEquals(trial.hessian()[1], trial.curvature()[1], 1e-3);
    }

    @Test
    void thatOfAChangedLinkIsFishers() {
        RowStudy study = new RowStudy("Gaussian", FEW).linked("log", 0.2, 1.5, 2);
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
        assertRefused("likelihood.predicted", new RowStudy("Gaussian", FEW, 1).spec);
        assertRefused("given once", new RowStudy("Student", FEW, 1, 1).spec);
        assertRefused("the predictors", new RowStudy("Gaussian", FEW).spec.nextPredictor());
        assertRefused(
                "each covariate",
                new RowStudy("Gaussian", FEW)
                        .spec
                        .with("likelihood.predicted", 0)
                        .nextPredictor()
                        .column(Spec.ones(3)));
        assertRefused("tau", new RowStudy("Gaussian", FEW).spec.with("predictors.1.tau", 1));
        assertRefused("In this family", new RowStudy("Poisson", FEW).censored().spec);
        assertRefused(
                "the upper ends", new RowStudy("Gaussian", FEW).censored().spec.with("likelihood.upper", 1));
        assertRefused(
                "the lower ends",
                new RowStudy("Gaussian", FEW).spec.with("likelihood.lower", 0).with("likelihood.upper", 1));
        for (double end : new double[] {9, Double.NaN}) {
            RowStudy study = new RowStudy("Gaussian", FEW).censored();
            study.lower[2] = end;
            assertRefused("at most the upper one", study.spec);
        }
        assertRefused("spread", new RowStudy("Gaussian", FEW).spec.link("log", 0, 1));
        assertRefused("divisor", new RowStudy("Gaussian", FEW).spec.link("log", 1, -1));
        assertRefused("no link called cube", new RowStudy("Gaussian", FEW).spec.link("cube", 1, 1));
        assertRefused("possible in its family", new RowStudy("Beta", FEW).spec.with("likelihood.y", Spec.ones(FEW)));
        assertRefused(
                "needs the DistributionalLikelihood",
                new RowStudy("Beta", FEW).spec.with("likelihood.type", "RowLikelihood"));
    }
}
