package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.Bordered;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sparse factors of the patterns that models have, and what they cost. */
class SparsityTest {
    private static final int CLASSES_A_SCHOOL = 4;

    private final Random random = new Random(1);

    /** An intercept, then schools, then their classes: the worst order to eliminate them in. */
    private static List<int[]> nested(int schools) {
        return IntStream.range(0, CLASSES_A_SCHOOL * schools)
                .mapToObj(inner -> new int[] {0, 1 + inner % schools, 1 + schools + inner})
                .toList();
    }

    private static int nestedSize(int schools) {
        return 1 + schools + CLASSES_A_SCHOOL * schools;
    }

    private List<int[]> crossed(int levels, int rows) {
        return IntStream.range(0, rows)
                .mapToObj(row -> new int[] {0, 1 + random.nextInt(levels), 1 + levels + random.nextInt(levels)})
                .toList();
    }

    /** A row may hold an unknown twice. */
    private List<int[]> scattered(int size, int rows) {
        return IntStream.range(0, rows)
                .mapToObj(row -> random.ints(random.nextInt(1, 6), 0, size).toArray())
                .toList();
    }

    private void assertFactorises(int size, List<int[]> pattern) {
        SparseShape shape = Bordered.sparseShape(size, pattern);
        assertEquals(
                size, IntStream.range(0, size).map(shape::number).distinct().count());
        FactorisationTest.assertMatchesTheDenseFactor(shape, pattern, random);
    }

    @Test
    void randomPatternsMatchTheDenseFactor() {
        for (int trial = 0; trial < 300; trial++) {
            int size = random.nextInt(1, 60);
            assertFactorises(size, scattered(size, random.nextInt(size + 1)));
        }
    }

    /** Above 1,000 unknowns the places of entries are searched for. */
    @ParameterizedTest
    @ValueSource(ints = {3, 199, 201})
    void soDoNestedGroups(int schools) {
        assertFactorises(nestedSize(schools), nested(schools));
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 60, 501})
    void soDoCrossedGroups(int levels) {
        assertFactorises(1 + 2 * levels, crossed(levels, 3 * levels));
    }

    @Test
    void soDoCrowdedRows() {
        List<int[]> pattern = new ArrayList<>(scattered(300, 100));
        for (int unknown = 0; unknown < 300; unknown++) {
            pattern.add(new int[] {unknown, 7, unknown % 4 > 0 ? 150 : 151});
        }
        assertFactorises(300, pattern);
        assertFactorises(120, List.of(IntStream.range(0, 120).toArray()));
    }

    /** Reuse must also work from the middle of a panel. */
    @Test
    void reusingAFactorFromAnyColumnChangesNoBit() {
        List<int[]> pattern = crossed(20, 60);
        SparseShape shape = Bordered.sparseShape(41, pattern);
        double[] original = Bordered.random(shape, pattern, random).flat();
        Factorisation known = shape.newFactorisation();
        known.factorise(original);
        for (int first = 0; first < shape.size(); first++) {
            double[] matrix = original.clone();
            for (int row = first; row < shape.size(); row++) {
                matrix[shape.index(row, row)] += random.nextDouble();
            }
            double cost = FactorisationTest.assertReuseIsExact(shape, matrix, known, first, random);
            assertEquals(shape.panels[first] > 0, cost < shape.factorisationCost());
        }
    }

    @Test
    void nestedGroupsCostInProportionToTheirNumber() {
        SparseShape small = Bordered.sparseShape(nestedSize(40), nested(40));
        SparseShape large = Bordered.sparseShape(nestedSize(4000), nested(4000));
        assertEquals(100, large.factorisationCost() / small.factorisationCost(), 2);
        assertEquals(100, (double) large.length() / small.length(), 2);
    }

    @Test
    void aPlanIsRefusedJustIfItCostsMoreThanItsLimit() {
        List<int[]> pattern = crossed(100, 600);
        double cost = Bordered.sparseShape(201, pattern).factorisationCost();
        Sparsity sparsity = Bordered.sparsity(201, pattern);
        assertTrue(sparsity.plan(entries -> cost).isPresent());
        assertTrue(sparsity.plan(entries -> cost - 1).isEmpty());
        assertTrue(sparsity.plan(entries -> cost / 100).isEmpty());
    }

    @Test
    void theLimitIsToldTheEntriesOfTheLowerTriangle() {
        List<Double> told = new ArrayList<>();
        Bordered.sparsity(5, List.of(new int[] {0, 1, 2}, new int[] {2, 1}, new int[] {3, 3}))
                .plan(entries -> {
                    told.add(entries);
                    return 0;
                });
        assertEquals(List.of(5.0 + 3), told);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 1001})
    void anEntryOutsideThePatternIsRefused(int size) {
        SparseShape diagonal = Bordered.sparseShape(size, List.of());
        assertThrows(IllegalStateException.class, () -> diagonal.index(1, 0));
    }
}
