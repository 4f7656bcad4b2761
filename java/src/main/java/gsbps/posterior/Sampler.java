package gsbps.posterior;

import gsbps.model.Work;

/**
 * One chain's Markov kernel. After warm-up, an iteration depends only on its number, the position
 * and the random stream, so a chain resumes exactly from those.
 */
public abstract class Sampler {
    protected final Posterior posterior;
    protected final State state;

    /** Takes the state that it is to move. */
    protected Sampler(Posterior posterior, State state) {
        this.posterior = posterior;
        this.state = state;
    }

    /** Makes the iteration with the given number, counted from 1 with warm-up included. */
    public abstract void iterate(int iteration);

    /** Writes the current draw, followed by the state's log posterior, which must be up to date. */
    public void report(double[] draw) {
        state.report(draw);
        posterior.shapes.rectify(draw);
    }

    /** Goes to a position that {@link #position} gave. */
    public void moveTo(double[] position) {
        state.load(position);
    }

    /** Returns the position, exactly, on the sampling scales. */
    public final double[] position() {
        return state.save();
    }

    /** Returns the {@link Work} done so far. */
    public final long work() {
        return posterior.work.total();
    }
}
