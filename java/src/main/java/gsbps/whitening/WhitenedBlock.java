package gsbps.whitening;

import gsbps.posterior.Crest;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import java.util.List;

/** One block's view of a chain: the state in whitened coordinates z, and room for a proposal. */
public final class WhitenedBlock implements HeldCurve {
    public final GaussianReference reference;
    public final Posterior posterior;
    public final State state;
    public final State candidate;
    public final double[] z;
    public Whitening whitening;
    public Whitening candidateWhitening;

    /** Whether some coefficients lie outside the block. */
    final boolean hasNeighbours;

    private WhitenedBlock(BlockCoordinates block, boolean hasNeighbours, Posterior posterior, State state) {
        this.hasNeighbours = hasNeighbours;
        this.posterior = posterior;
        this.state = state;
        reference = new GaussianReference(block, posterior);
        candidate = state.newCandidate();
        z = block.newVector();
        whitening = new Whitening(reference, posterior);
        candidateWhitening = new Whitening(reference, posterior);
    }

    /** Returns one for each block of a partition. */
    public static WhitenedBlock[] of(List<BlockCoordinates> partition, Posterior posterior, State state) {
        WhitenedBlock[] blocks = new WhitenedBlock[partition.size()];
        boolean hasNeighbours = blocks.length > 1 || posterior.shapes.exist();
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = new WhitenedBlock(partition.get(i), hasNeighbours, posterior, state);
        }
        return blocks;
    }

    /** Rebuilds the whitening after a change of the reference, hyperparameters, local weights or other blocks. */
    public void catchUp() {
        buildWhitening(state, state.theta);
    }

    /** Builds the whitening for any state's hyperparameters, and any coefficients of the other blocks. */
    public void buildWhitening(State at, double[] others) {
        if (hasNeighbours) {
            reference.follow(others);
        }
        whitening.build(at);
    }

    /** Brings z up to date with the state's coefficients. */
    public void locate() {
        whitening.whiten(state.theta, z);
    }

    @Override
    public double logDensity() {
        return state.logDensity + whitening.logJacobian();
    }

    /** Makes the candidate the state with one hyperparameter changed and z held; returns its log density. The block
     * must have caught up. */
    @Override
    public double tryHyperparameter(int which, double value) {
        if (!state.hyper.allows(which, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        candidate.copyPosition(state);
        candidate.hyper.set(which, value);
        candidateWhitening.rebuild(candidate, whitening, reference.coordinates.firstAffected(which));
        return placeCandidate();
    }

    /** Likewise for several hyperparameters. */
    public double tryHyperparameters(int[] which, double[] values) {
        return propose(which, values) ? placeCandidate() : Double.NEGATIVE_INFINITY;
    }

    /** Gives the candidate some other hyperparameters, and builds its whitening; returns whether they are allowed. */
    public boolean propose(int[] which, double[] values) {
        int firstChanged = Integer.MAX_VALUE;
        for (int i = 0; i < which.length; i++) {
            if (!state.hyper.allows(which[i], values[i])) {
                return false;
            }
            firstChanged = Math.min(firstChanged, reference.coordinates.firstAffected(which[i]));
        }
        candidate.copyPosition(state);
        for (int i = 0; i < which.length; i++) {
            candidate.hyper.stage(which[i], values[i]);
        }
        candidate.hyper.settle();
        candidateWhitening.rebuild(candidate, whitening, firstChanged);
        return true;
    }

    private double placeCandidate() {
        candidateWhitening.place(z, candidate.theta);
        return posterior.evaluateIfTame(candidate) + candidateWhitening.logJacobian();
    }

    /** Like {@link #tryHyperparameter}, with others following along a crest; the result includes their Jacobian. */
    public double tryAlong(Crest crest, double value) {
        candidate.copyPosition(state);
        double logJacobian = crest.move(candidate.hyper, value);
        if (logJacobian == Double.NEGATIVE_INFINITY) {
            return logJacobian;
        }
        candidateWhitening.build(candidate);
        return placeCandidate() + logJacobian;
    }

    @Override
    public void acceptHyperparameter() {
        state.adopt(candidate);
        Whitening old = whitening;
        whitening = candidateWhitening;
        candidateWhitening = old;
    }
}
