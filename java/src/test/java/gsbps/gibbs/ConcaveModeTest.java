package gsbps.gibbs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.testing.CountConditional;
import java.util.Random;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.junit.jupiter.api.Test;

class ConcaveModeTest {
    private static final double KAPPA = 1;

    @Test
    void theModeAndTheSearchForItLieInTheBracketOfProposition3() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            double sd = Math.pow(10, random.nextDouble(-4, 3));
            double count = Math.floor(Math.pow(10, random.nextDouble(-1, 9)));
            CountConditional density = new CountConditional(
                            random.nextDouble(-20, 20), sd, count, random.nextDouble(0.05, 0.67))
                    .recording();
            double reach = density.slopeAt(0) * sd * sd;
            double lower = reach < 0 ? reach - KAPPA : 0;
            double upper = reach < 0 ? 0 : reach + KAPPA;
            double exact = new BisectionSolver(1e-12).solve(200, density::slopeAt, -1000, 1000);
            assertTrue(exact >= lower && exact <= upper);

            double found = ConcaveMode.find(density, 0, KAPPA);
            assertEquals(exact, found, 0.05 / Math.sqrt(density.curvature()), "trial " + trial);
            assertTrue(density.visits.stream().allMatch(x -> x >= lower && x <= upper), "trial " + trial);
        }
    }

    @Test
    void aBracketOfBillionsCausesNoOverflow() {
        CountConditional density = new CountConditional(0, 1000, 1e6, 1).recording();
        assertEquals(Math.log(1e6), ConcaveMode.find(density, 0, KAPPA), 1e-4);
        assertTrue(density.visits.stream().allMatch(x -> x < 100));
    }
}
