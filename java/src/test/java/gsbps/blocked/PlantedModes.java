package gsbps.blocked;

import gsbps.gibbs.Control;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.LocalWeights;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.start.Mode;
import gsbps.start.Modes;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The blocked sampler with artificial modes, which owe nothing to the data. They overlap, and differ in their centres,
 * widths, masses and local weights. Jumps and the choice of tuning must be exact for any such set.
 */
public final class PlantedModes {
    /** The most modes that can be planted. */
    public static final int MOST = 3;

    private static final double[] CENTRES = {-0.9, 0.5, -0.2};
    private static final double[] WIDTHS = {0.5, 0.9, 0.7};

    /** How far a mode's log factors are from 0. With much more, no jump of an adaptive term would be accepted. */
    private static final double WEIGHT_SWAY = 0.15;

    public final BlockedSampler sampler;
    final Modes modes;
    final State state;
    final Posterior posterior;

    public PlantedModes(Plan plan, int count, RandomStream random) {
        this(plan, Partition.of(plan.model()), count, random);
    }

    public PlantedModes(Plan plan, List<BlockCoordinates> blocks, int count, RandomStream random) {
        modes = new Modes(
                IntStream.range(0, count)
                        .mapToObj(number -> plant(plan.model(), number))
                        .toList(),
                true);
        state = new State(plan.model());
        posterior = new Posterior(plan.model());
        BlockedSampler.Settings settings = new BlockedSampler.Settings(blocks, Control.PUBLISHED, plan.warmup());
        sampler = new BlockedSampler(settings, modes, 0, posterior, state, random);
    }

    private static Mode plant(Model model, int number) {
        State peak = new State(model);
        double[] widths = new double[peak.hyper.free.length];
        for (int which = 0; which < widths.length; which++) {
            peak.hyper.set(which, CENTRES[(number + which) % MOST]);
            widths[which] = WIDTHS[(number + 2 * which) % MOST];
        }
        for (LocalWeights weights : peak.weights) {
            for (double[] factors : weights.factors) {
                Arrays.setAll(factors, i -> Math.exp(WEIGHT_SWAY * Math.cos(2 * number + i)));
            }
        }
        return new Mode(peak.save(), peak.hyper.free.clone(), widths, -number);
    }

    /** Tries one jump from a position; returns whether it was accepted. */
    public boolean jumpFrom(double[] position) {
        sampler.moveTo(position);
        jump(1);
        return !Arrays.equals(position, sampler.position());
    }

    /** Tries the sampler's own jump some times, after warm-up, with no other move between. */
    void jump(int times) {
        for (int i = 0; i < times; i++) {
            sampler.jump.move();
        }
        // The sampler's blocks must learn that they are out of date.
        sampler.moveTo(sampler.position());
    }
}
