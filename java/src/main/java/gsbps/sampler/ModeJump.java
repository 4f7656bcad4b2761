package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.univariate.DensityTable;

/**
 * A Metropolis jump from the nearest mode to another. The scales in which the two differ are drawn
 * from the other's tables, and z is carried from the one's frames to the other's, so the curve lands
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

    /** Tries a jump; every walker is then out of date. */
    void move() {
        int from = modes.nearest(state.scales);
        int to = (from + 1 + (int) (random.uniform() * (modes.count() - 1))) % modes.count();
        candidate.copyPosition(state);
        double logRatio = proposeScales(from, to);
        if (modes.nearest(candidate.scales) != to) {
            return;
        }
        carryWeights(from, to);
        logRatio += carryCoefficients(from, to);
        posterior.evaluateIfTame(candidate);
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
    private double proposeScales(int from, int to) {
        double logRatio = 0;
        for (int block = 0; block < moves[to].length; block++) {
            for (int i = 0; i < moves[to][block].scaleMoves.length; i++) {
                int scale = moves[to][block].scaleMoves[i].scale;
                if (modes.get(from).differs(modes.get(to), scale)) {
                    DensityTable forth = moves[to][block].scaleMoves[i].table();
                    DensityTable back = moves[from][block].scaleMoves[i].table();
                    candidate.scales.setNearest(scale, forth.sample(random));
                    logRatio +=
                            back.logDensity(state.scales.free[scale]) - forth.logDensity(candidate.scales.free[scale]);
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
        double[] oldCentre = moves[from][0].walker.reference.centre;
        double[] newCentre = moves[to][0].walker.reference.centre;
        double logJacobian = 0;
        for (int step = 0; step < blocks; step++) {
            int block = from < to ? step : blocks - 1 - step;
            Walker leaving = moves[from][block].walker;
            Walker arriving = moves[to][block].walker;
            if (step > 0) {
                shift(theta, newCentre, oldCentre);
            }
            leaving.buildFrame(state, oldCentre);
            leaving.frame.whiten(theta, leaving.z);
            shift(theta, oldCentre, newCentre);
            arriving.buildFrame(candidate, newCentre);
            arriving.frame.place(leaving.z, theta);
            logJacobian += arriving.frame.logJacobian() - leaving.frame.logJacobian();
        }
        return logJacobian;
    }

    private static void shift(double[] theta, double[] from, double[] to) {
        Kernels.addScaled(-1, from, theta, theta.length);
        Kernels.addScaled(1, to, theta, theta.length);
    }
}
