package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Family;
import gsbps.gibbs.Control;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.math.RandomStream;
import gsbps.model.Predictor;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.term.Adaptation;
import gsbps.term.Basis;
import gsbps.term.Prior;
import gsbps.term.SmoothTerm;
import gsbps.term.Term;
import gsbps.testing.Estimate;
import gsbps.testing.Plans;
import gsbps.testing.Spec;
import gsbps.whitening.Blocks;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jumps alone, between {@link PlantedModes}: in a whole chain, the other moves repair most of what a fault does. */
class ModeJumpTest {
    private static final Prior PRIOR = new Prior(5, 2.5, 7, 4, 1.5, 0, 2);
    private static final int ROWS = 30;
    private static final int WARMUP = 60;
    private static final int DRAWS = 10_000;
    private static final int ROUND_TRIPS = 10;

    private final Random random = new Random(1);

    /** From draws of the posterior that no jump has touched, a jump changes no quantity on average. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "adaptive", "crossed"})
    void aJumpLeavesThePosteriorAsItIs(String kind) {
        Plan plan = plan(kind);
        Sampler source = Plans.exactGibbs(plan.model(), new RandomStream(1, 0));
        PlantedModes planted = warmedUp(plan, PlantedModes.MOST, new RandomStream(1, 1));
        double[][] changes = new double[quantities(planted).length][DRAWS];
        int accepted = 0;
        for (int iteration = 1; iteration <= WARMUP; iteration++) {
            source.iterate(iteration);
        }
        for (int draw = 0; draw < DRAWS; draw++) {
            source.iterate(WARMUP + 1 + draw);
            planted.sampler.moveTo(source.position());
            double[] before = quantities(planted);
            accepted += planted.jumpFrom(source.position()) ? 1 : 0;
            double[] after = quantities(planted);
            for (int i = 0; i < changes.length; i++) {
                changes[i][draw] = after[i] - before[i];
            }
        }
        assertTrue(accepted > DRAWS / 20, accepted + " jumps were accepted.");
        for (int i = 0; i < changes.length; i++) {
            Estimate.of(changes[i], Math::tanh).assertAgrees(new Estimate(0, 0), 0.01, "quantity " + i);
        }
    }

    /** Each mode's indicator, the hyperparameters, and the log posterior with the weights' share of it. */
    private static double[] quantities(PlantedModes planted) {
        State state = planted.state;
        int hyper = state.hyper.free.length;
        double[] quantities = new double[PlantedModes.MOST + hyper + 2];
        quantities[planted.modes.nearest(state.hyper)] = 1;
        System.arraycopy(state.hyper.free, 0, quantities, PlantedModes.MOST, hyper);
        quantities[quantities.length - 2] = state.logPosterior();
        quantities[quantities.length - 1] =
                state.weights[1].factors.length > 0 ? state.weights[1].logPrior() : state.theta[0];
        return quantities;
    }

    /** The random numbers that led to a point propose its hyperparameters again, and the rest of it must follow. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "adaptive", "crossed"})
    void theJumpBackUndoesAJump(String kind) {
        RandomStream stream = new RandomStream(1, 0);
        PlantedModes planted = warmedUp(plan(kind), 2, stream);
        Sampler sampler = planted.sampler;
        int trips = 0;
        for (int attempt = 1; attempt <= DRAWS && trips < ROUND_TRIPS; attempt++) {
            sampler.iterate(WARMUP + attempt);
            double[] homeward = stream.save();
            if (!planted.jumpFrom(sampler.position())) {
                continue;
            }
            double[] home = sampler.position();
            if (!planted.jumpFrom(home)) {
                continue;
            }
            double[] onward = stream.save();
            stream.restore(homeward);
            if (planted.jumpFrom(sampler.position())) {
                assertArrayEquals(home, sampler.position(), 1e-9);
                trips++;
            }
            stream.restore(onward);
        }
        assertEquals(ROUND_TRIPS, trips);
    }

    /** A choice that saw the moving hyperparameter would make its move and the move back unequally likely. */
    @Test
    void theChoiceOfTuningHeedsOnlyTheOtherHyperparameters() {
        PlantedModes planted = warmedUp(plan("plain"), PlantedModes.MOST, new RandomStream(1, 0));
        Hyperparameters hyper = planted.state.hyper;
        int swayed = 0;
        for (int seed = 0; seed < 200; seed++) {
            int moving = seed % 2;
            int chosen = planted.modes.choose(hyper, moving, new RandomStream(seed, 0));
            hyper.set(moving, random.nextGaussian());
            assertEquals(chosen, planted.modes.choose(hyper, moving, new RandomStream(seed, 0)));
            hyper.set(1 - moving, random.nextGaussian());
            swayed += chosen == planted.modes.choose(hyper, moving, new RandomStream(seed, 0)) ? 0 : 1;
        }
        assertTrue(swayed > 0);
    }

    private static PlantedModes warmedUp(Plan plan, int modes, RandomStream stream) {
        PlantedModes planted = new PlantedModes(plan, Blocks.apart(plan.model()), modes, stream);
        for (int iteration = 1; iteration <= WARMUP; iteration++) {
            planted.sampler.iterate(iteration);
        }
        return planted;
    }

    /** A negative binomial model, so that the family has a parameter. */
    private Plan plan(String kind) {
        double[] y = random.ints(ROWS, 0, 9).asDoubleStream().toArray();
        List<Term> terms = switch (kind) {
            case "plain" -> List.of(smooth(Adaptation.NONE));
            case "adaptive" -> List.of(smooth(new Adaptation(6, 3.5)));
            default -> List.of(grouping(), grouping());
        };
        Observations data = new Observations(Family.named("NegativeBinomial"), y, Spec.NONE);
        return new Plan(
                RowLikelihood.model(data, new Predictor(Spec.NONE, List.of(Spec.ones(ROWS)), terms, PRIOR), PRIOR),
                "blocked",
                Control.PUBLISHED,
                WARMUP);
    }

    private static Term smooth(Adaptation adaptation) {
        double[] centring = {0.2, 1, 3, 2, 1.5, 0.7, 0.1};
        SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(2, PRIOR, adaptation);
        return new SmoothTerm(Spec.positions(ROWS), Spec.NONE, new Basis(7, false), centring, smoothing);
    }

    private Term grouping() {
        return Spec.groupTerm(random.ints(ROWS, 0, 4).toArray(), 150);
    }
}
