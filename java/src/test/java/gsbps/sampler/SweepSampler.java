package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.testing.Spec;

/** Makes in every iteration the sweep that the blocked sampler makes once in hundreds, and nothing else. */
public final class SweepSampler implements Sampler {
    private final Posterior posterior;
    private final State state;
    private final ConjugateSteps conjugate;
    private final Sweep sweep;

    public SweepSampler(Plan plan, RandomStream random) {
        posterior = new Posterior(plan.model);
        state = StartingValues.of(plan, posterior, Spec.NONE);
        conjugate = new ConjugateSteps(state, random);
        sweep = new Sweep(plan, posterior, state, random, true);
    }

    @Override
    public void iterate(int iteration) {
        conjugate.drawAll();
        sweep.run();
    }

    @Override
    public void report(double[] draw) {
        posterior.evaluate(state);
        state.report(conjugate.deltas, draw);
    }

    @Override
    public long work() {
        return posterior.work.total();
    }

    @Override
    public double[] position() {
        return state.save();
    }

    @Override
    public void moveTo(double[] position) {
        state.load(position);
    }
}
