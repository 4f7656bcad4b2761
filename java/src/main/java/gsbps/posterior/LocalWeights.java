package gsbps.posterior;

import gsbps.math.Kernels;
import gsbps.term.Adaptation;
import gsbps.term.Precision;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** One term's local weights, and the layers of factors whose products they are; see {@link Adaptation}. */
public final class LocalWeights {
    /** Keeps the product of a weight's factors from underflowing, under any prior. */
    public static final double SMALLEST_FACTOR = 1e-50;

    public final Adaptation prior;

    /** Empty, like the factors, unless the term is adaptive. */
    public final double[] omega;

    /** By layer. */
    public final double[][] factors;

    /** By layer, the first difference under each factor, and then the end. */
    public final int[][] starts;

    LocalWeights(Precision precision) {
        prior = precision.adaptation();
        omega = new double[precision.localWeights()];
        factors = new double[prior.layers()][];
        starts = new int[factors.length][];
        for (int layer = 0; layer < factors.length; layer++) {
            factors[layer] = new double[prior.factors(layer, omega.length)];
            Arrays.fill(factors[layer], 1);
            starts[layer] = new int[factors[layer].length + 1];
            for (int factor = 0; factor < starts[layer].length; factor++) {
                starts[layer][factor] = prior.start(layer, factor, omega.length);
            }
        }
        multiply();
    }

    /** Recomputes the weights after a change of the factors. */
    public void multiply() {
        Arrays.fill(omega, 1);
        for (int layer = 0; layer < factors.length; layer++) {
            for (int factor = 0; factor < factors[layer].length; factor++) {
                for (int i = starts[layer][factor]; i < starts[layer][factor + 1]; i++) {
                    omega[i] *= factors[layer][factor];
                }
            }
        }
    }

    /** Takes another's factors. */
    public void copy(LocalWeights other) {
        for (int layer = 0; layer < factors.length; layer++) {
            System.arraycopy(other.factors[layer], 0, factors[layer], 0, factors[layer].length);
        }
        System.arraycopy(other.omega, 0, omega, 0, omega.length);
    }

    void save(double[] position, int from) {
        DoubleBuffer target = DoubleBuffer.wrap(position).position(from);
        for (double[] layer : factors) {
            target.put(layer);
        }
    }

    void load(double[] position, int from) {
        DoubleBuffer source = DoubleBuffer.wrap(position).position(from);
        for (double[] layer : factors) {
            source.get(layer);
        }
        multiply();
    }

    /** Returns the part of the log posterior that depends on the log factors alone. */
    public double logPrior() {
        double sum = 0;
        for (int layer = 0; layer < factors.length; layer++) {
            double shape = prior.shape(layer);
            for (int factor = 0; factor < factors[layer].length; factor++) {
                double value = factors[layer][factor];
                int span = starts[layer][factor + 1] - starts[layer][factor];
                sum += (shape + span / 2.0) * Kernels.log(value) - shape * value;
            }
        }
        return sum;
    }
}
