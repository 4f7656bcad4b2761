package gsbps.sampler;

import gsbps.math.Kernels;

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

    Walker(Block block, Posterior posterior, State state) {
        this.posterior = posterior;
        this.state = state;
        reference = new Reference(block, posterior);
        candidate = state.newCandidate();
        z = block.newVector();
        frame = new Frame(reference, posterior);
        candidateFrame = new Frame(reference, posterior);
    }

    /** Rebuilds the frame, after a change of the reference, the scales or the local weights. */
    void rebuild() {
        frame.build(state);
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
        if (!(Kernels.sumOfSquares(candidate.theta, candidate.theta.length) < DIVERGENCE)) {
            return Double.NEGATIVE_INFINITY;
        }
        posterior.evaluate(candidate);
        return candidate.logDensity + candidateFrame.logJacobian();
    }

    /** Moves to the candidate of the last {@link #tryScale}. */
    void acceptScale() {
        state.adopt(candidate);
        Frame old = frame;
        frame = candidateFrame;
        candidateFrame = old;
    }
}
