package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.univariate.LogDensity;
import gsbps.univariate.SliceSampler;

/** A slice step along a path that passes through the state at 0. {@link #at} puts the candidate on that path. */
abstract class PathMove implements LogDensity {
    final Posterior posterior;
    final State state;
    final State candidate;

    private final double sliceWidth;

    PathMove(Posterior posterior, State state, double sliceWidth) {
        this.posterior = posterior;
        this.state = state;
        this.sliceWidth = sliceWidth;
        candidate = state.newCandidate();
    }

    /** The step's last evaluation is at the point that it returns. Every block is then out of date. */
    final void move(RandomStream random) {
        SliceSampler.step(this, 0, sliceWidth, random);
        state.adopt(candidate);
    }
}
