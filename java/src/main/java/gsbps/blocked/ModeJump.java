package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.start.Modes;
import gsbps.univariate.DensityTable;
import gsbps.whitening.WhitenedBlock;

/**
 * A Metropolis jump from the nearest mode to another. The hyperparameters in which the two differ are drawn
 * from the other's tables, and z is carried from the one's whitenings to the other's, so the curve lands
 * where it belongs. The jump back is the inverse map, which makes the shares of the modes exact.
 */
final class ModeJump {
    private final Modes modes;
    private final BlockMoves[][] moves;
    private final Posterior posterior;
    private final State state;
    private final State candidate;
    private final State[] peaks;
    private final RandomStream random;

    /** Takes the moves by mode and block. Their tables must be ready before the first jump. */
    ModeJump(Modes modes, BlockMoves[][] moves, Posterior posterior, State state, RandomStream random) {
        this.modes = modes;
        this.moves = moves;
        this.posterior = posterior;
        this.state = state;
        this.random = random;
        candidate = new State(state.model);
        peaks = new State[modes.count()];
        for (int mode = 0; mode < peaks.length; mode++) {
            peaks[mode] = new State(state.model);
            peaks[mode].load(modes.get(mode).position);
        }
    }

    /** Tries a jump; every block is then out of date. */
    void move() {
        int from = modes.nearest(state.hyper);
        int to = (from + 1 + (int) (random.uniform() * (modes.count() - 1))) % modes.count();
        candidate.copyPosition(state);
        double logRatio = proposeHyperparameters(from, to);
        if (modes.nearest(candidate.hyper) != to) {
            return;
        }
        carryWeights(from, to);
        logRatio += carryCoefficients(from, to);
        posterior.evaluateIfAllowed(candidate);
        if (random.accepts(logRatio + candidate.logPosterior() - state.logPosterior())) {
            state.adopt(candidate);
            for (int term = 0; term < state.weights.length; term++) {
                state.weights[term].copy(candidate.weights[term]);
            }
        }
    }

    /** Each factor keeps its ratio to the mode's. On the log scale that is a shift, with no Jacobian. */
    private void carryWeights(int from, int to) {
        for (int term = 0; term < state.weights.length; term++) {
            double[][] factors = candidate.weights[term].factors;
            for (int layer = 0; layer < factors.length; layer++) {
                for (int i = 0; i < factors[layer].length; i++) {
                    factors[layer][i] = state.weights[term].factors[layer][i]
                            * (peaks[to].weights[term].factors[layer][i] / peaks[from].weights[term].factors[layer][i]);
                }
            }
            candidate.weights[term].multiply();
        }
    }

    /** Returns the log ratio of the proposal back to this one. */
    private double proposeHyperparameters(int from, int to) {
        double logRatio = 0;
        for (int block = 0; block < moves[to].length; block++) {
            for (int i = 0; i < moves[to][block].hyperMoves.length; i++) {
                int which = moves[to][block].hyperMoves[i].which;
                if (modes.get(from).differs(modes.get(to), which)) {
                    DensityTable forth = moves[to][block].hyperMoves[i].table();
                    DensityTable back = moves[from][block].hyperMoves[i].table();
                    candidate.hyper.setNearest(which, forth.sample(random));
                    logRatio +=
                            back.logDensity(state.hyper.free[which]) - forth.logDensity(candidate.hyper.free[which]);
                }
            }
        }
        return logRatio;
    }

    /**
     * Maps the displacement from one mode's centre to a displacement from the other's, and returns the
     * log Jacobian. Blocks share the linear term, so the jump back takes them in the reverse order.
     */
    private double carryCoefficients(int from, int to) {
        int blocks = moves[to].length;
        double[] theta = candidate.theta;
        double[] oldCentre = moves[from][0].whitened.reference.centre;
        double[] newCentre = moves[to][0].whitened.reference.centre;
        double logJacobian = 0;
        for (int step = 0; step < blocks; step++) {
            int block = from < to ? step : blocks - 1 - step;
            WhitenedBlock leaving = moves[from][block].whitened;
            WhitenedBlock arriving = moves[to][block].whitened;
            if (step > 0) {
                shift(theta, newCentre, oldCentre);
            }
            leaving.buildWhitening(state, oldCentre);
            leaving.whitening.whiten(theta, leaving.z);
            shift(theta, oldCentre, newCentre);
            arriving.buildWhitening(candidate, newCentre);
            arriving.whitening.place(leaving.z, theta);
            logJacobian += arriving.whitening.logJacobian() - leaving.whitening.logJacobian();
        }
        return logJacobian;
    }

    private static void shift(double[] theta, double[] from, double[] to) {
        Kernels.addScaled(-1, from, theta, theta.length);
        Kernels.addScaled(1, to, theta, theta.length);
    }
}
