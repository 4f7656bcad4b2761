package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import gsbps.family.Family;
import gsbps.gibbs.Control;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Crest;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.start.Mode;
import gsbps.start.ModeSearch;
import gsbps.start.Modes;
import gsbps.testing.Estimate;
import gsbps.testing.Plans;
import gsbps.testing.Spec;
import gsbps.whitening.Partition;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A Gaussian series with noise: log(lambda), phi and sigma are hyperparameters 0, 1 and 2. */
class CrestTest {
    private static final int LENGTH = 60;

    private static Model series() {
        Random random = new Random(1);
        double[] y = new double[LENGTH];
        double latent = 0;
        for (int time = 0; time < LENGTH; time++) {
            latent = 0.8 * latent + 0.5 * random.nextGaussian();
            y[time] = latent + 0.4 * random.nextGaussian();
        }
        double[] gaps = Spec.ones(LENGTH);
        gaps[0] = 0;
        Spec spec = new Spec("Gaussian", y, Spec.NONE);
        String term = spec.append("predictors.1.terms");
        String margin = spec.append(term + ".margins");
        return spec.with(term + ".type", "ProductTerm")
                .with(margin + ".size", LENGTH)
                .with(
                        margin + ".start",
                        IntStream.range(0, LENGTH).asDoubleStream().toArray())
                .with(term + ".precision.type", "Autoregression")
                .with(term + ".precision.gap", gaps)
                .model();
    }

    @Test
    void areFoundWhereHyperparametersTradeAndNotSoughtInPlainModels() {
        Model model = series();
        assertFalse(ModeSearch.of(model, Partition.of(model)).get(0).crests.isEmpty());
        Model plain = Plans.additive(Family.named("Gaussian"), "blocked", 0).model();
        assertEquals(List.of(), ModeSearch.of(plain, Partition.of(plain)).get(0).crests);
    }

    /** The path owes nothing to the data, and its widths vary enough for a missing Jacobian to show. */
    @Test
    void anyCrestLeavesThePosteriorAsItIs() {
        Model model = series();
        Mode mode = ModeSearch.of(model, Partition.of(model)).get(0);
        double[] places = {mode.centre[2] - 0.6, mode.centre[2], mode.centre[2] + 0.3};
        double[][] centres = {
            {mode.centre[0] - 0.2, mode.centre[0], mode.centre[0] + 0.3},
            {mode.centre[1], mode.centre[1] + 0.2, mode.centre[1]}
        };
        Crest planted = new Crest(2, places, new int[] {0, 1}, centres, new double[][] {{1, 1.5, 2}, {1, 1.3, 2}});
        double[][] with = sample(model, mode.with(List.of(planted, planted, planted)), 20_000);
        double[][] without = sample(model, mode.with(List.of()), 80_000);
        for (int which = 0; which < with.length; which++) {
            double centre = mode.centre[which];
            Estimate.of(with[which], value -> Math.tanh(value - centre))
                    .assertAgrees(Estimate.of(without[which], value -> Math.tanh(value - centre)), 0.02, "" + which);
        }
    }

    private static double[][] sample(Model model, Mode mode, int count) {
        State state = new State(model);
        BlockedSampler.Settings settings = new BlockedSampler.Settings(Partition.of(model), Control.PUBLISHED, 250);
        BlockedSampler sampler = new BlockedSampler(
                settings, new Modes(List.of(mode), false), 0, new Posterior(model), state, new RandomStream(1, 0));
        double[][] draws = new double[mode.centre.length][count];
        for (int iteration = 1; iteration <= settings.warmup() + draws[0].length; iteration++) {
            sampler.iterate(iteration);
            for (int which = 0; which < draws.length && iteration > settings.warmup(); which++) {
                draws[which][iteration - settings.warmup() - 1] = state.hyper.free[which];
            }
        }
        return draws;
    }
}
