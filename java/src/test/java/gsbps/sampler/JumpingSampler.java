package gsbps.sampler;

import gsbps.math.RandomStream;

/**
 * The blocked sampler with {@link PlantedModes}, and many more jumps after warm-up. With only one in an iteration, the
 * other moves repair a faulty jump's bias so well that calibration cannot see it.
 */
public final class JumpingSampler implements Sampler {
    private static final int JUMPS = 12;

    private final PlantedModes planted;
    private final ConjugateSteps conjugate;
    private final int warmup;

    public JumpingSampler(Plan plan, RandomStream random) {
        planted = new PlantedModes(plan, PlantedModes.MOST, random);
        conjugate = new ConjugateSteps(planted.state, random);
        warmup = plan.warmup;
    }

    @Override
    public void iterate(int iteration) {
        planted.sampler.iterate(iteration);
        if (iteration > warmup) {
            planted.jump(JUMPS);
        }
        conjugate.drawDeltas();
    }

    @Override
    public void report(double[] draw) {
        planted.state.report(conjugate.deltas, draw);
    }

    @Override
    public long work() {
        return planted.sampler.work();
    }

    @Override
    public double[] position() {
        return planted.sampler.position();
    }

    @Override
    public void moveTo(double[] position) {
        planted.sampler.moveTo(position);
    }
}
