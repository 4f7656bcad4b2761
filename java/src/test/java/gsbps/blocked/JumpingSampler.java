package gsbps.blocked;

import gsbps.posterior.Sampler;

/**
 * The blocked sampler with {@link PlantedModes}, and many more jumps after warm-up. With only one in an iteration, the
 * other moves repair a faulty jump's bias so well that calibration cannot see it.
 */
public final class JumpingSampler extends Sampler {
    private static final int JUMPS = 12;

    private final PlantedModes planted;
    private final int warmup;

    public JumpingSampler(PlantedModes planted, int warmup) {
        super(planted.posterior, planted.state);
        this.planted = planted;
        this.warmup = warmup;
    }

    @Override
    public void iterate(int iteration) {
        planted.sampler.iterate(iteration);
        if (iteration > warmup) {
            planted.jump(JUMPS);
        }
        planted.sampler.gibbs.drawDeltas();
    }
}
