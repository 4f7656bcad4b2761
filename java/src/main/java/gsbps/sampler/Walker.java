package gsbps.sampler;

import java.util.List;

/** One block's view of a chain: the state in whitened coordinates z, and room for a proposal. */
final class Walker {
    /** A point this far out in z has no posterior mass, and could overflow the likelihood. */
    static final double DIVERGENCE = 1e100;

    final Reference reference;
    final Posterior posterior;
    final State state;
    final State candidate;
    final double[] z;
    Frame frame;
    private Frame candidateFrame;

    private final boolean hasNeighbours;

    private Walker(Block block, boolean hasNeighbours, Posterior posterior, State state) {
        this.hasNeighbours = hasNeighbours;
        this.posterior = posterior;
        this.state = state;
        reference = new Reference(block, posterior);
        candidate = state.newCandidate();
        z = block.newVector();
        frame = new Frame(reference, posterior);
        candidateFrame = new Frame(reference, posterior);
    }

    /** Returns a walker for each block. */
    static Walker[] of(List<Block> blocks, Posterior posterior, State state) {
        Walker[] walkers = new Walker[blocks.size()];
        for (int i = 0; i < walkers.length; i++) {
            walkers[i] = new Walker(blocks.get(i), walkers.length > 1, posterior, state);
        }
        return walkers;
    }

    /** Rebuilds the frame, after a change of the reference, the scales, the local weights or other blocks. */
    void catchUp() {
        buildFrame(state, state.theta);
    }

    /** Builds the frame for any state's scales, and any coefficients of the other blocks. */
    void buildFrame(State at, double[] others) {
        if (hasNeighbours) {
            reference.follow(others);
        }
        frame.build(at);
    }

    /** Brings z up to date with the state's coefficients. */
    void locate() {
        frame.whiten(state.theta, z);
    }

    /** Returns the state's log density in z and the scales. */
    double logDensity() {
        return state.logDensity + frame.logJacobian();
    }

    /** Makes the candidate the state with one scale changed and z held; returns its log density. */
    double tryScale(int scale, double value) {
        if (!state.scales.allows(scale, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        candidate.copyPosition(state);
        candidate.scales.set(scale, value);
        candidateFrame.build(candidate);
        candidateFrame.place(z, candidate.theta);
        return posterior.evaluateIfTame(candidate) + candidateFrame.logJacobian();
    }

    /** Moves to the candidate of the last {@link #tryScale}. */
    void acceptScale() {
        state.adopt(candidate);
        Frame old = frame;
        frame = candidateFrame;
        candidateFrame = old;
    }
}
