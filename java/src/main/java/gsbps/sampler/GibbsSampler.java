package gsbps.sampler;

import gsbps.math.RandomStream;

/** GSBPS as published: Gressani and Eilers, "Gibbs sampling for Bayesian P-splines", section 3.3. */
final class GibbsSampler implements Sampler {
    private final Posterior posterior;
    private final State state;
    private final ConjugateSteps conjugate;
    private final Sweep sweep;

    GibbsSampler(Plan plan, Posterior posterior, State state, RandomStream random) {
        this.posterior = posterior;
        this.state = state;
        conjugate = new ConjugateSteps(state, random);
        sweep = new Sweep(plan, posterior, state, random, false);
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
