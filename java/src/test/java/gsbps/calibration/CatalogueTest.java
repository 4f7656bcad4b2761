package gsbps.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.blocked.PlantedModes;
import gsbps.math.RandomStream;
import gsbps.run.Plan;
import gsbps.whitening.Blocks;
import java.util.stream.Stream;
import org.apache.commons.math3.random.MersenneTwister;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An experiment says nothing about code that it does not reach. */
class CatalogueTest {
    private static final int REPLICATES = 20;
    private static final int ITERATIONS = 50;

    /** At this rate a jump is accepted between most pairs of kept draws. */
    private static final double LEAST_ACCEPTANCE = 0.03;

    private static Stream<Experiment> named(String text) {
        return Catalogue.all().stream()
                .filter(experiment -> experiment.toString().contains(text));
    }

    static Stream<Experiment> crossed() {
        return named("crossed");
    }

    static Stream<Experiment> sparse() {
        return named("sparse");
    }

    static Stream<Experiment> levels() {
        return named("levels");
    }

    static Stream<Experiment> planted() {
        return named("planted");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("crossed")
    void crossedGroupingsSplitIntoBlocks(Experiment experiment) {
        assertEquals(2, experiment.blocks(plan(experiment, 0).model()).size());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sparse")
    void sparseModelsGetASparseFactor(Experiment experiment) {
        assertTrue(Blocks.isOneSparse(plan(experiment, 0).model()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("levels")
    void manyLevelsAreLocal(Experiment experiment) {
        assertEquals(
                experiment.scenario().effects.size(),
                plan(experiment, 0).model().localTerms().length);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("planted")
    void jumpsBetweenPlantedModesAreAccepted(Experiment experiment) {
        int accepted = 0;
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            Plan plan = plan(experiment, replicate);
            PlantedModes planted = experiment.plantModes(plan, new RandomStream(replicate, 0));
            for (int iteration = 1; iteration <= plan.warmup() + ITERATIONS; iteration++) {
                planted.sampler.iterate(iteration);
                accepted += iteration > plan.warmup() && planted.jumpFrom(planted.sampler.position()) ? 1 : 0;
            }
        }
        assertTrue(accepted > LEAST_ACCEPTANCE * REPLICATES * ITERATIONS, accepted + " jumps were accepted.");
    }

    private static Plan plan(Experiment experiment, int seed) {
        return experiment.plan(
                experiment.scenario().simulate(new MersenneTwister(seed)).y());
    }
}
