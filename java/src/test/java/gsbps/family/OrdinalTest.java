package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gsbps.input.Inputs;
import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The families' contract holds three levels; these are other numbers of them, and other anchors. */
class OrdinalTest {
    private static Family ordinal(int levels, int anchor) {
        return (Family)
                new Ordinal().configured(new Inputs().put("levels", levels).put("anchor", anchor));
    }

    /** Past a distance of 300 from a cut, another formula takes over. */
    @ParameterizedTest
    @CsvSource({"2, 0", "3, 1", "5, 0", "5, 2", "5, 3", "12, 7", "512, 300"})
    void everyLevelMatchesADifferenceOfCumulativeProbabilities(int levels, int anchor) {
        Family family = ordinal(levels, anchor);
        double[] gaps = new Random(1).doubles(levels - 2, 0.01, 1).toArray();
        assertEquals(gaps.length, family.parameters(1, 1).size());
        assertFalse(family.supports(levels));
        for (int y = levels - 1; y >= 0; y -= levels < 20 ? 1 : 73) {
            int level = y;
            Row row = new Row(family, level, 2.5, gaps, 1);
            DoubleUnaryOperator exact = eta -> 2.5 * Densities.ordinal(level, eta, gaps, anchor);
            for (double eta : new double[] {-400, -290, -3, 0.2, 5, 290, 400}) {
                String where = "level " + level + " at " + eta;
                assertEquals(exact.applyAsDouble(eta), row.value(eta) + row.normaliser(), 1e-8, where);
                assertEquals(Slopes.of(exact, eta), row.score(eta), 1e-6, where);
                assertEquals(-Slopes.of(row::score, eta), row.curvature(eta), 1e-8, where);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "513, 0", "4, 3", "4, -1"})
    void impossibleLevelsAndAnchorsAreRefused(int levels, int anchor) {
        assertThrows(IllegalArgumentException.class, () -> ordinal(levels, anchor));
    }
}
