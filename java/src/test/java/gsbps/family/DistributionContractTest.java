package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every distribution must do when its parameters vary by row. They are discovered, as the families are. */
@ParameterizedClass
@MethodSource("gsbps.testing.Densities#varyingDistributions")
class DistributionContractTest {
    private static final double[] RESPONSES = {-2.5, 0, 0.25, 0.75, 1, 3, 40};
    private static final double[] PREDICTORS = {-4, -0.7, 0, 1.6};
    private static final double[] FREE = {-2, 0.3, 4};
    private static final double HUGE = 1e12;

    private final String name;
    private final Distribution distribution;
    private final List<Parameter> parameters;

    DistributionContractTest(String name) {
        this.name = name;
        distribution = Distribution.named(name);
        parameters = distribution.parameters(2, 0.5);
    }

    @Test
    void theDensityMatchesTheLibrarysOnBothPaths() {
        for (VaryingRow row : ordinaryRows()) {
            List<Double> gaps = new ArrayList<>();
            for (double[] point : points(PREDICTORS, FREE)) {
                double exact = Densities.logLikelihood(name, row.y(), row.weight(), point[0], row.parameters(point));
                gaps.add(row.value(point) - exact);
                assertEquals(
                        gaps.get(0), gaps.get(gaps.size() - 1), 1e-8 + 1e-12 * Math.abs(exact), row.describe(point));
            }
        }
    }

    @Test
    void everyScoreMatchesFiniteDifferences() {
        for (VaryingRow row : ordinaryRows()) {
            for (double[] point : points(new double[] {-19, -4, 0.4, 3}, FREE)) {
                double[] scores = row.scores(point);
                for (int j = 0; j < point.length; j++) {
                    double slope = Slopes.of(row::value, point, j);
                    double error = 1e-8 * (1 + Math.abs(row.value(point))) + 1e-7 * Math.abs(slope);
                    assertEquals(slope, scores[j], error, "score " + j + " of " + row.describe(point));
                }
            }
        }
    }

    @Test
    void rowsWithTheirOwnParametersActAsTheSumOfEach() {
        Random random = new Random(1);
        int count = RowBuffer.CAPACITY - 3;
        double[] responses = responses();
        double[] y = random.ints(count, 0, responses.length)
                .mapToDouble(i -> responses[i])
                .toArray();
        double[] weights = random.ints(count, 1, 4).mapToDouble(i -> 4 * i).toArray();
        double[][] points = new double[count][];
        VaryingRow[] each = new VaryingRow[count];
        Arrays.setAll(each, i -> new VaryingRow(distribution, y[i], weights[i], 1));
        RowBuffer rows = each[0].buffer(true);
        rows.select(y, weights, count);
        for (int i = 0; i < count; i++) {
            points[i] = random.doubles(1 + parameters.size(), -2, 2).toArray();
            each[i].place(points[i], rows, i);
        }
        double together = distribution.evaluateVarying(rows, true);
        double apart = 0;
        for (int i = 0; i < count; i++) {
            apart += each[i].value(points[i]);
            assertArrayEquals(each[i].scores(points[i]), each[i].scores(points[i], rows, i), 1e-9);
        }
        assertEquals(apart, together, 1e-12 * Math.abs(apart));
    }

    /** The plain formulas would be off by 0.01 here, and by more in a sum of many rows. */
    @Test
    void hugeCountsKeepTheValueTrueToTheScore() {
        boolean counts = !distribution.supports(0.25);
        double y = counts ? HUGE : 0.25;
        VaryingRow row = new VaryingRow(distribution, y, counts ? 1000 : 1e9, HUGE);
        for (double[] point : points(new double[] {distribution.start(y, row.weight())}, new double[] {0, 5})) {
            double fall = row.scores(point)[0] - row.scores(Slopes.moved(point, 0, 1e-6))[0];
            double width = 2 / Math.sqrt(fall / 1e-6);
            double rise = new GaussIntegratorFactory()
                    .legendre(10, 0, width)
                    .integrate(step -> row.scores(Slopes.moved(point, 0, step))[0]);
            assertEquals(rise, row.value(Slopes.moved(point, 0, width)) - row.value(point), 5e-3, row.describe(point));
        }
    }

    /** A value that is not finite means an impossible point, so only the other points need scores. */
    @Test
    void whereverTheValueIsFiniteSoAreTheScores() {
        double[] etas = {-1e50, -1e4, -740, -705, -40, 0, 40, 710, 1e50};
        for (VaryingRow row : ordinaryRows()) {
            for (double[] point : points(etas, new double[] {-35.9, 0, 35.9})) {
                boolean finite = Double.isFinite(row.value(point));
                assertTrue(finite || Math.abs(point[0]) > 40, "value of " + row.describe(point));
                double[] scores = row.scores(point);
                assertTrue(
                        !finite || Arrays.stream(scores).noneMatch(Double::isNaN),
                        () -> Arrays.toString(scores) + " for " + row.describe(point));
            }
        }
    }

    @Test
    void startsAndInformationAreUsable() {
        for (VaryingRow row : ordinaryRows()) {
            double[] point = new double[1 + parameters.size()];
            point[0] = distribution.start(row.y(), row.weight());
            for (int which = 0; which < parameters.size(); which++) {
                point[1 + which] =
                        parameters.get(which).toFree(parameters.get(which).start());
            }
            assertTrue(Double.isFinite(row.value(point)), row.describe(point));
            assertTrue(distribution.startWeight(row.y(), row.weight()) >= 0, row.describe(point));
            double information = distribution.information(point[0], row.parameters(point));
            assertTrue(information > 0 && Double.isFinite(information), row.describe(point));
        }
    }

    private double[] responses() {
        double[] supported =
                Arrays.stream(RESPONSES).filter(distribution::supports).toArray();
        assertTrue(supported.length >= 2);
        return supported;
    }

    /** With 4 trials a product gives each rising factorial, and with 60 a series does. */
    private List<VaryingRow> ordinaryRows() {
        List<VaryingRow> rows = new ArrayList<>();
        for (double y : responses()) {
            rows.add(new VaryingRow(distribution, y, 4, 1));
            rows.add(new VaryingRow(distribution, y, 60, HUGE));
        }
        return rows;
    }

    /** Every combination of a predictor and a value of each parameter. */
    private List<double[]> points(double[] etas, double[] free) {
        List<double[]> points = Arrays.stream(etas)
                .mapToObj(eta -> Arrays.copyOf(new double[] {eta}, 1 + parameters.size()))
                .toList();
        for (int which = 1; which <= parameters.size(); which++) {
            int coordinate = which;
            points = points.stream()
                    .flatMap(point -> Arrays.stream(free).mapToObj(value -> Slopes.moved(point, coordinate, value)))
                    .toList();
        }
        return points;
    }
}
