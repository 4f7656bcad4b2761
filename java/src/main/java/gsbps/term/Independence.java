package gsbps.term;

import gsbps.math.Kernels;
import java.util.List;

/** The precision of independent coefficients: the identity times one lambda, or times a constant. */
final class Independence implements Precision {
    private final List<Root> roots;
    private final int lambdas;
    private final double constant;

    private Independence(int size, int lambdas, double constant) {
        roots = List.of(Root.identity(size));
        this.lambdas = lambdas;
        this.constant = constant;
    }

    static Independence estimated(int size) {
        return new Independence(size, 1, Double.NaN);
    }

    static Independence fixed(int size, double precision) {
        return new Independence(size, 0, precision);
    }

    @Override
    public List<Root> roots() {
        return roots;
    }

    @Override
    public int lambdas() {
        return lambdas;
    }

    @Override
    public void weigh(double[] values, double[] weights) {
        weights[0] = lambdas == 0 ? constant : values[0];
    }

    @Override
    public double logDeterminant(double[] values) {
        return lambdas == 0 ? 0 : size() * Kernels.log(values[0]);
    }

    @Override
    public int rank(int lambda) {
        return size();
    }
}
