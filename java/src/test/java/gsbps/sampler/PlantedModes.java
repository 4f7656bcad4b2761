package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import java.lang.reflect.Field;
import java.util.Arrays;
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

    public final Sampler sampler;
    final Modes modes;
    final State state;
    private final ModeJump jump;

    public PlantedModes(Plan plan, int count, RandomStream random) {
        modes = new Modes(
                IntStream.range(0, count)
                        .mapToObj(number -> plant(plan.model, number))
                        .toList(),
                true);
        state = new State(plan.model);
        sampler = new BlockedSampler(plan, modes, 0, new Posterior(plan.model), state, random);
        try {
            Field field = BlockedSampler.class.getDeclaredField("jump");
            field.setAccessible(true);
            jump = (ModeJump) field.get(sampler);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    private static Mode plant(Model model, int number) {
        State peak = new State(model);
        double[] widths = new double[peak.scales.free.length];
        for (int scale = 0; scale < widths.length; scale++) {
            peak.scales.set(scale, CENTRES[(number + scale) % MOST]);
            widths[scale] = WIDTHS[(number + 2 * scale) % MOST];
        }
        for (LocalWeights weights : peak.weights) {
            for (double[] factors : weights.factors) {
                Arrays.setAll(factors, i -> Math.exp(WEIGHT_SWAY * Math.cos(2 * number + i)));
            }
        }
        return new Mode(peak.save(), peak.scales.free.clone(), widths, -number);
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
            jump.move();
        }
        // The sampler's walkers must learn that they are out of date.
        sampler.moveTo(sampler.position());
    }
}
