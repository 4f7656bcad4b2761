package gsbps.likelihood;

import static gsbps.likelihood.Trial.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Slopes;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HazardLikelihoodTest {
    private static final int K = 5;

    /** An intercept, a slope, three frailties and the baseline. */
    private final double[] theta = new Random(2).doubles(5 + K, -1, 1).toArray();

    private static final class Study {
        final int nodes;
        final double[] x;
        final int[] groups;
        final double[] events;
        final double[] weights;
        final double[] starts;
        final double[] stops;
        final RealMatrix basis;

        /** Some subjects have no weight, some no time at risk, and some start or stop on a node. */
        Study(int subjects, int nodes, boolean late) {
            Random random = new Random(1);
            this.nodes = nodes;
            x = random.doubles(subjects, -1, 1).toArray();
            groups = random.ints(subjects, 0, 3).toArray();
            events = random.ints(subjects, 0, 2).asDoubleStream().toArray();
            weights = random.ints(subjects, 0, 4).mapToDouble(i -> 0.7 * i).toArray();
            stops = random.doubles(subjects, 0, nodes - 1).toArray();
            Arrays.setAll(stops, i -> i % 5 == 0 ? Math.ceil(stops[i]) : stops[i]);
            starts = new double[subjects];
            Arrays.setAll(
                    starts,
                    i -> !late || i % 4 == 0 ? 0 : i % 4 == 1 ? Math.floor(stops[i]) : random.nextDouble(stops[i]));
            stops[0] = nodes - 1;
            weights[0] = 1;
            basis = Splines.basis(Spec.positions(nodes), K, false);
        }

        Spec spec() {
            return new Spec("", events, weights)
                    .hazards(starts, stops)
                    .column(Spec.ones(x.length))
                    .column(x)
                    .groups(groups, 3)
                    .nextPredictor()
                    .offset(MathArrays.scale(-Math.log(nodes), Spec.ones(nodes)))
                    .smooth(Spec.positions(nodes), K, 2, true);
        }

        /** Each subject on its own, cell by cell. */
        double logLikelihood(double[] at) {
            double[] logs = basis.operate(Arrays.copyOfRange(at, 5, 5 + K));
            double[] grid =
                    Arrays.stream(MathArrays.natural(nodes)).asDoubleStream().toArray();
            UnivariateFunction logHazard = new LinearInterpolator().interpolate(grid, logs);
            UnivariateFunction hazard = new LinearInterpolator()
                    .interpolate(
                            grid,
                            Arrays.stream(logs)
                                    .map(log -> Math.exp(log) / nodes)
                                    .toArray());
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                double exposure = 0;
                for (int cell = (int) starts[i]; cell < stops[i]; cell++) {
                    double from = Math.max(cell, starts[i]);
                    double to = Math.min(cell + 1, stops[i]);
                    exposure += (to - from) * hazard.value((from + to) / 2);
                }
                double eta = at[0] + at[1] * x[i] + at[2 + groups[i]];
                sum += weights[i] * (events[i] * (eta + logHazard.value(stops[i])) - Math.exp(eta) * exposure);
            }
            return sum;
        }
    }

    /** There may be more than a chunk of subjects, or of nodes. */
    @ParameterizedTest
    @CsvSource({"30, 2, true", "60, 9, true", "60, 10, true", "30, 12, false", "2000, 12, true", "20, 1100, true"})
    void everyPassMatchesSumsBySubjectAndAllocatesNothing(int subjects, int nodes, boolean late) {
        Study study = new Study(subjects, nodes, late);
        Trial trial = new Trial(study.spec(), theta);
        trial.assertMatches(study::logLikelihood);
        double[][] hessian = trial.hessian();
        double[][] curvature = trial.curvature();
        for (int j = 0; j < theta.length; j++) {
            assertArrayEquals(hessian[j], curvature[j], 1e-7 * subjects);
        }
        trial.assertNoPassAllocates();
    }

    @Test
    void theCurvatureOnSomeTermsLeavesOutTheOthers() {
        Trial trial = new Trial(new Study(30, 12, true).spec(), theta);
        double[][] whole = trial.curvature();
        double[][] part = trial.curvature(1, 3);
        for (int a = 0; a < theta.length; a++) {
            for (int b = 0; b < theta.length; b++) {
                assertEquals(Math.min(a, b) < 2 ? 0 : whole[a][b], part[a][b], 1e-12);
            }
        }
    }

    /** As a difference of two cumulative hazards, these exposures would be lost in rounding. */
    @Test
    void aHugeHazardBeforeEveryEntryChangesNothing() {
        Study study = new Study(30, 13, true);
        Arrays.setAll(study.starts, i -> 6 + study.starts[i] / 2);
        Arrays.setAll(study.stops, i -> 6 + study.stops[i] / 2);
        new Trial(study.spec(), Slopes.moved(theta, 5, 300)).assertMatches(study::logLikelihood);
    }

    /** The data tell only the sum of both levels, and warm-up averages the curvature over states. */
    @Test
    void aLevelThatPassesFromTheRisksToTheBaselineChangesNothing() {
        Trial trial = new Trial(new Study(30, 12, true).spec(), theta);
        double[] passed = theta.clone();
        Arrays.setAll(passed, j -> theta[j] + (j == 0 ? -900 : j >= 5 ? 900 : 0));
        assertEquals(trial.value(theta), trial.value(passed), 1e-8);
        assertArrayEquals(trial.description(theta), trial.description(passed), 1e-8);
    }

    @Test
    void anOverflowIsAnImpossiblePoint() {
        Trial trial = new Trial(new Study(30, 12, true).spec(), theta);
        assertEquals(Double.NEGATIVE_INFINITY, trial.value(Slopes.moved(Slopes.moved(theta, 1, 2000), 7, 2000)));
    }

    @Test
    void badInputsAreRefusedByName() {
        Study study = new Study(30, 12, true);
        assertRefused("the starts", study.spec().with("likelihood.start", 0));
        assertRefused("the stops", study.spec().with("likelihood.stop", 1));
        assertRefused("An event", study.spec().with("likelihood.y", Slopes.moved(study.events, 0, 2)));
        assertRefused("A start", study.spec().with("likelihood.start", Slopes.moved(study.starts, 0, -0.1)));
        assertRefused("A start", study.spec().with("likelihood.start", Slopes.moved(study.starts, 0, Double.NaN)));
        assertRefused("A stop", study.spec().with("likelihood.start", Slopes.moved(study.starts, 0, 11.5)));
        assertRefused("A stop", study.spec().with("likelihood.stop", Slopes.moved(study.stops, 0, 0.1)));
        assertRefused("positive weight", study.spec().with("likelihood.weights", new double[30]));
        assertRefused("the predictors", study.spec().nextPredictor());
        assertRefused(
                "number of nodes", study.spec().with("predictors.2.terms", 0).offset(new double[1]));
        assertRefused("needs an intercept", study.spec().with("predictors.1.columns", 0));
    }
}
