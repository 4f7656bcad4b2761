package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Family;
import gsbps.math.RandomStream;
import gsbps.posterior.Sampler;
import gsbps.run.Plan;
import gsbps.testing.Allocation;
import gsbps.testing.Plans;
import gsbps.testing.Products;
import gsbps.testing.Series;
import gsbps.testing.Slopes;
import gsbps.testing.Spec;
import gsbps.whitening.Blocks;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AllocationTest {
    /** Long enough to hold the moves that are made only now and then. */
    private static final int WINDOW = 600;

    @ParameterizedTest
    @MethodSource("gsbps.testing.Densities#families")
    void theBlockedSamplersLoopAllocatesNothing(String family) {
        Plan plan = Plans.additive(Family.named(family), "blocked", 100);
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    @Test
    void norDoJumpsBetweenModes() {
        Plan seasonal = Series.SEASONAL.plan("blocked", 100);
        assertAllocatesNothing(seasonal, seasonal.start(0, Spec.NONE, new RandomStream(1, 0)));
        Plan adaptive = Plans.additive(Family.named("NegativeBinomial"), "blocked", 100);
        assertAllocatesNothing(adaptive, new PlantedModes(adaptive, PlantedModes.MOST, new RandomStream(1, 0)).sampler);
    }

    @Test
    void norDoesTheCompositeLink() {
        double[][] composition = {{1, 1, 0, 0, 0}, {0, 0.5, 1, 1, 0}, {0, 0, 0, 0.2, 0.8}};
        Plan plan = new Spec("NegativeBinomialTotal", new double[] {30, 90, 40}, Spec.NONE)
                .smooth(Spec.positions(5), 5, 1, false)
                .with("predictors", 2)
                .with("likelihood.type", "CompositeLikelihood")
                .with("likelihood.composition", composition)
                .with("likelihood.outer_rows", -1, -1, -1)
                .plan("blocked", 100);
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    @Test
    void norDoASecondPredictorAnotherLinkAndCensoring() {
        double[] y = {0.3, 1.1, 0.6, 3.5, 1.4, 2.2, 2.9, 1.8};
        Plan plan = new Spec("Gaussian", y, Spec.NONE)
                .distributional()
                .link("log", 1, 1)
                .with("likelihood.lower", Slopes.moved(y, 1, -0.5))
                .with("likelihood.upper", Slopes.moved(y, 3, Double.POSITIVE_INFINITY))
                .with("likelihood.predicted", 0)
                .column(Spec.ones(8))
                .smooth(Spec.positions(8), 5, 2, true)
                .nextPredictor()
                .column(Spec.ones(8))
                .plan("blocked", 100);
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    @Test
    void norDoHazards() {
        Plan plan = new Spec("", new double[] {1, 1, 0, 1, 1, 0}, Spec.NONE)
                .hazards(new double[] {0, 0, 1.5, 2, 0, 4.2}, new double[] {0.7, 3, 5.5, 6.1, 9.3, 10})
                .column(Spec.ones(6))
                .groups(new int[] {0, 1, 2, 0, 1, 2}, 3)
                .nextPredictor()
                .smooth(Spec.positions(11), 5, 2, true)
                .plan("blocked", 100);
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    @Test
    void norDoProductsOnASparseFactor() {
        int rows = 60;
        Random random = new Random(1);
        double[] x = Spec.positions(rows);
        double[] z = random.doubles(rows).toArray();
        int[] levels = random.ints(rows, 0, 6).toArray();
        Spec spec = new Spec("Poisson", random.ints(rows, 0, 9).asDoubleStream().toArray(), Spec.NONE);
        Products.surface(Series.PRIOR.tau(), x, z, 4, true).addTo(spec.column(Spec.ones(rows)));
        Products.curves(levels, 6, x, 5).addTo(spec);
        Products.slopes(levels, 6, true, Spec.ones(rows), z).addTo(spec);
        Plan plan = Products.series(1, x).addTo(spec).plan("blocked", 100);
        assertTrue(Blocks.isOneSparse(plan.model()));
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    @Test
    void norDoesAShape() {
        Plan plan = new Spec("Poisson", new double[] {3, 2, 4, 3, 9, 20}, Spec.NONE)
                .column(Spec.ones(6))
                .smooth(Spec.positions(6), 6, 2, true)
                .with("predictors.1.terms.1.type", "ShapedTerm")
                .with("predictors.1.terms.1.slope", 1)
                .with("predictors.1.terms.1.curvature", 0)
                .plan("blocked", 100);
        assertAllocatesNothing(plan, plan.start(0, Spec.NONE, new RandomStream(1, 0)));
    }

    private static void assertAllocatesNothing(Plan plan, Sampler sampler) {
        double[] draw = new double[plan.drawLength() + 1];
        Allocation.assertNone(WINDOW, iteration -> {
            sampler.iterate(iteration);
            sampler.report(draw);
        });
    }
}
