package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.gibbs.Control;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.testing.Estimate;
import gsbps.testing.Plans;
import gsbps.testing.Spec;
import java.util.Arrays;

/** From draws of the posterior that the paper's sweep made, an exact move changes no quantity on average. */
final class Invariance {
    static final int WARMUP = 250;

    private static final int DRAWS = 25_000;

    private Invariance() {}

    static BlockedSampler warmedUp(Model model, int warmup) {
        Plan plan = new Plan(model, "blocked", Control.PUBLISHED, warmup);
        BlockedSampler sampler = (BlockedSampler) plan.start(0, Spec.NONE, new RandomStream(1, 1));
        for (int iteration = 1; iteration <= warmup; iteration++) {
            sampler.iterate(iteration);
        }
        return sampler;
    }

    static void assertHolds(BlockedSampler sampler, Runnable move) {
        BlockMoves block = sampler.moves[0][0];
        State state = block.whitened.state;
        Sampler source = Plans.exactGibbs(state.model, new RandomStream(1, 0));
        double[][] changes = new double[quantities(state).length][DRAWS];
        int accepted = 0;
        for (int draw = -WARMUP; draw < DRAWS; draw++) {
            source.iterate(WARMUP + 1 + draw);
            sampler.moveTo(source.position());
            block.catchUp();
            double[] before = quantities(state);
            move.run();
            block.whitened.posterior.evaluate(state);
            double[] after = quantities(state);
            accepted += Arrays.equals(before, 0, 1, after, 0, 1) ? 0 : 1;
            for (int i = 0; draw >= 0 && i < changes.length; i++) {
                changes[i][draw] = after[i] - before[i];
            }
        }
        assertTrue(accepted > DRAWS / 2, accepted + " moves were accepted.");
        for (int i = 0; i < changes.length; i++) {
            if (Arrays.stream(changes[i]).anyMatch(change -> change != 0)) {
                Estimate.of(changes[i], Math::tanh).assertAgrees(new Estimate(0, 0), 0.01, "quantity " + i);
            }
        }
    }

    /** The log posterior, and each hyperparameter and its square. */
    private static double[] quantities(State state) {
        double[] free = state.hyper.free;
        double[] quantities = new double[2 * free.length + 1];
        quantities[0] = state.logPosterior();
        for (int i = 0; i < free.length; i++) {
            quantities[1 + i] = free[i];
            quantities[1 + free.length + i] = free[i] * free[i];
        }
        return quantities;
    }
}
