package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every family must do. The families are discovered, so a new one is held to this at once. */
@ParameterizedClass
@MethodSource("gsbps.testing.Densities#families")
class FamilyContractTest {
    private static final double[] RESPONSES = {-2.5, 0, 0.25, 1, 3, 40};
    private static final double[] PREDICTORS = {-4, -0.7, 0, 0.4, 1.6};
    private static final double HUGE = 1e12;

    private final String name;
    private final Family family;

    FamilyContractTest(String name) {
        this.name = name;
        family = Family.named(name);
    }

    @Test
    void scoreAndCurvatureMatchFiniteDifferences() {
        for (Row row : ordinaryRows()) {
            for (double eta : new double[] {-25, -19, -4, -0.7, 0, 0.4, 1.6, 3}) {
                // Differences lose the digits that the function's own size takes.
                double slope = Slopes.of(row::value, eta);
                assertClose(slope, row.score(eta), 1e-8 * (1 + Math.abs(row.value(eta))), row + " at " + eta);
                double bend = -Slopes.of(row::score, eta);
                assertClose(bend, row.curvature(eta), 1e-8 * (1 + Math.abs(slope)), row + " at " + eta);
            }
        }
    }

    @Test
    void theDensityMatchesTheLibrarysOnBothPaths() {
        for (double largestCount : new double[] {1, HUGE}) {
            for (double y : responses()) {
                List<Double> gaps = new ArrayList<>();
                for (double[] parameters : parameterSets(-1, 0.3, 4)) {
                    for (double eta : PREDICTORS) {
                        gaps.add(new Row(family, y, 4, parameters, largestCount).gapToOracle(name, eta));
                    }
                }
                gaps.forEach(gap -> assertEquals(gaps.get(0), gap, 1e-8, "y = " + y));
            }
        }
    }

    @Test
    void theDensityMatchesTheLibrarysForALargeCount() {
        List<Double> gaps = new ArrayList<>();
        for (Row row : hugeRows(1e8, parameterSets(-1, 0.3, 4))) {
            for (double steps : new double[] {-2, 0, 1}) {
                gaps.add(row.gapToOracle(name, row.mode() + steps * row.spread()));
            }
        }
        gaps.forEach(gap -> assertEquals(gaps.get(0), gap, 1e-4));
    }

    /** The plain formulas would be off by 0.1 here, which a Metropolis step would feel. */
    @Test
    void hugeCountsKeepTheValueTrueToTheScore() {
        for (Row row : hugeRows(HUGE, parameterSets(0, 5, 12))) {
            double from = row.mode();
            double to = from + 2 * row.spread();
            double rise = new GaussIntegratorFactory().legendre(20, from, to).integrate(row::score);
            assertEquals(rise, row.value(to) - row.value(from), 5e-3, row.toString());
        }
    }

    @Test
    void extremePredictorsGiveNoNaN() {
        for (double y : responses()) {
            for (double[] parameters : parameterSets(-Parameter.FREE_LIMIT, 0, Parameter.FREE_LIMIT)) {
                for (double size : new double[] {40, 710, 1e4, 1e50}) {
                    for (double eta : new double[] {-size, size}) {
                        assertNoNaN(new Row(family, y, 4, parameters, 1), eta);
                        assertNoNaN(new Row(family, y, HUGE, parameters, HUGE), eta);
                    }
                }
            }
        }
    }

    private void assertNoNaN(Row row, double eta) {
        String where = row + " at " + eta;
        assertTrue(row.value(eta) + row.normaliser() < Double.POSITIVE_INFINITY, "value of " + where);
        assertFalse(Double.isNaN(row.score(eta)), "score of " + where);
        assertFalse(Double.isNaN(row.curvature(eta)), "curvature of " + where);
    }

    @Test
    void logConcavityIsDeclaredTruly() {
        boolean concave = ordinaryRows().stream()
                .allMatch(row -> Arrays.stream(PREDICTORS).allMatch(eta -> row.curvature(eta) >= 0));
        assertEquals(concave, family.isLogConcave());
    }

    @Test
    void rowsActAsTheSumOfEachAndPoolIfDeclared() {
        double[] y = responses();
        double[] weights = new double[y.length];
        Arrays.setAll(weights, i -> 1 + i % 2);
        double total = Arrays.stream(weights).sum();
        double mean = 0;
        for (int i = 0; i < y.length; i++) {
            mean += y[i] * weights[i] / total;
        }
        double[] parameters = parameterSets(0.3).get(0);
        for (double eta : PREDICTORS) {
            RowBuffer rows = new RowBuffer(1);
            rows.select(y, weights, y.length);
            Arrays.fill(rows.eta(), eta);
            double together = family.evaluate(rows, parameters, true);
            double apart = 0;
            for (int i = 0; i < y.length; i++) {
                Row row = new Row(family, y[i], weights[i], parameters, 1);
                apart += row.value(eta) + row.normaliser();
                assertEquals(row.score(eta), rows.score()[i], 1e-9);
            }
            assertEquals(apart, together + family.normaliser(y, weights).at(parameters), 1e-9);
            if (family.poolsRows()) {
                assertEquals(together, new Row(family, mean, total, parameters, 1).value(eta), 1e-9);
            }
        }
    }

    @Test
    void theKernelForVaryingParametersAgreesOrIsRefused() {
        for (double y : responses()) {
            VaryingRow varying = new VaryingRow(family, y, 2.5, 1);
            double[] point = new double[1 + family.parameters(1, 1).size()];
            if (!Densities.varyingDistributions().contains(name)) {
                assertThrows(IllegalArgumentException.class, () -> varying.value(point));
                continue;
            }
            List<Double> gaps = new ArrayList<>();
            for (double free : new double[] {-1, 0.3, 4}) {
                Arrays.fill(point, free);
                Row row = new Row(family, y, 2.5, varying.parameters(point), 1);
                for (double eta : PREDICTORS) {
                    point[0] = eta;
                    gaps.add(varying.value(point) - row.value(eta) - row.normaliser());
                    assertClose(row.score(eta), varying.scores(point)[0], 1e-9, row + " at " + eta);
                }
            }
            gaps.forEach(gap -> assertEquals(gaps.get(0), gap, 1e-8, "y = " + y));
        }
    }

    private double[] responses() {
        double[] supported = Arrays.stream(RESPONSES).filter(family::supports).toArray();
        assertTrue(supported.length >= 2);
        return supported;
    }

    /** One set for each value on the sampling scale. */
    private List<double[]> parameterSets(double... free) {
        return Arrays.stream(free)
                .mapToObj(value -> family.parameters(1, 1).stream()
                        .mapToDouble(p -> p.toNatural(value))
                        .toArray())
                .toList();
    }

    private List<Row> ordinaryRows() {
        List<Row> rows = new ArrayList<>();
        for (double y : responses()) {
            for (double[] parameters : parameterSets(-1, 0.3, 4)) {
                rows.add(new Row(family, y, 2.5, parameters, 1));
                rows.add(new Row(family, y, 2.5, parameters, HUGE));
            }
        }
        return rows;
    }

    /** A count family gets a huge count, and any other a huge weight. */
    private List<Row> hugeRows(double size, List<double[]> parameterSets) {
        boolean share = family.supports(0.25);
        boolean counts = !share && family.supports(size);
        double y = counts ? size : share ? 0.25 : 1;
        return parameterSets.stream()
                .map(parameters -> new Row(family, y, counts ? 1 : size, parameters, size))
                .toList();
    }

    private static void assertClose(double expected, double actual, double rounding, String where) {
        assertEquals(expected, actual, rounding + 1e-7 * Math.abs(expected), where);
    }
}
