package gsbps.start;

import gsbps.math.Kernels;
import gsbps.posterior.LocalWeights;
import gsbps.posterior.State;
import java.util.Arrays;
import java.util.function.DoubleSupplier;

/**
 * Moves an adaptive term's local weights towards the maximum of Laplace's approximation. There a
 * factor is (shape + freedom / 2) / (shape + energy), with the effective degrees of freedom and the
 * unweighted energy of the differences under it: the fixed point of Fellner and Schall.
 */
final class WeightFit {
    /** Each stretch of differences costs a factorisation to learn its freedom. */
    private static final int STRETCHES = 8;

    /** The change of log(omega) that reveals a stretch's freedom. */
    private static final double NUDGE = 0.2;

    private WeightFit() {}

    /** Makes one update, given a function that factorises at the state and returns the log Jacobian. */
    static void update(State state, int term, DoubleSupplier logJacobian) {
        LocalWeights weights = state.weights[term];
        double[] freedoms = freedoms(weights.omega, logJacobian);
        double[] energies = new double[freedoms.length];
        for (int layer = weights.factors.length - 1; layer >= 0; layer--) {
            state.localEnergies(term, energies);
            double[] factors = weights.factors[layer];
            double shape = weights.prior.shape(layer);
            for (int factor = 0; factor < factors.length; factor++) {
                int from = weights.starts[layer][factor];
                int span = weights.starts[layer][factor + 1] - from;
                double energy = Kernels.sum(energies, from, span) / factors[factor];
                double fitted = (shape + Kernels.sum(freedoms, from, span) / 2) / (shape + energy);
                factors[factor] = Math.max(fitted, LocalWeights.SMALLEST_FACTOR);
            }
            weights.multiply();
        }
    }

    private static double[] freedoms(double[] omega, DoubleSupplier logJacobian) {
        double[] freedoms = new double[omega.length];
        double[] saved = omega.clone();
        double base = logJacobian.getAsDouble();
        int stretches = Math.min(STRETCHES, omega.length);
        for (int stretch = 0; stretch < stretches; stretch++) {
            int from = stretch * omega.length / stretches;
            int to = (stretch + 1) * omega.length / stretches;
            for (int i = from; i < to; i++) {
                omega[i] *= Math.exp(NUDGE);
            }
            double freedom = 1 + 2 * (logJacobian.getAsDouble() - base) / (NUDGE * (to - from));
            Arrays.fill(freedoms, from, to, Kernels.clamp(freedom, 0, 1));
            System.arraycopy(saved, from, omega, from, to - from);
        }
        return freedoms;
    }

    /** Hands each layer's mean to lambda. That changes no precision, and updates alone would creep there. */
    static void normalise(State state, int which) {
        LocalWeights weights = state.weights[state.model.layout.owner(which)];
        double lambda = state.hyper.natural(which);
        for (double[] factors : weights.factors) {
            double mean = Kernels.sum(factors, 0, factors.length) / factors.length;
            Arrays.setAll(factors, factor -> factors[factor] / mean);
            lambda *= mean;
        }
        weights.multiply();
        state.hyper.setNatural(which, lambda);
    }
}
