package gsbps.term;

import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.List;

/**
 * A smooth's precision: lambda D' diag(omega) D + (lambda ridge + floor) I. The local weights omega are
 * all 1 unless it has an {@link Adaptation}.
 *
 * <p>It has either a ridge, the prior's epsilon as in the paper, or, if that is 0, the floor tau. With a
 * floor, what D does not see has a vague prior whatever lambda is.
 */
final class Differences implements Precision {
    private final List<Root> roots;
    private final double ridge;
    private final double floor;
    private final int rank;
    private final Adaptation adaptation;

    Differences(Basis basis, boolean centred, SmoothTerm.Smoothing smoothing) {
        int order = smoothing.order();
        Require.that(order >= 1 && order <= DifferenceRoot.HIGHEST_ORDER, "The penalty's order", "1, 2 or 3", order);
        int size = basis.size();
        roots = List.of(new DifferenceRoot(size, order, basis.cyclic()), Root.identity(size));
        ridge = smoothing.prior().epsilon();
        floor = ridge == 0 ? smoothing.prior().tau() : 0;
        // Round a cycle, differences of any order miss only the constant.
        rank = size - (ridge > 0 ? (centred ? 1 : 0) : (basis.cyclic() ? 1 : order));
        adaptation = smoothing.adaptation();
    }

    @Override
    public List<Root> roots() {
        return roots;
    }

    @Override
    public int lambdas() {
        return 1;
    }

    @Override
    public void weigh(double[] values, double[] weights) {
        weights[0] = values[0];
        weights[1] = values[0] * ridge + floor;
    }

    @Override
    public double logDeterminant(double[] values) {
        return rank * Kernels.log(values[0]);
    }

    @Override
    public int rank(int lambda) {
        return rank;
    }

    @Override
    public Adaptation adaptation() {
        return adaptation;
    }
}
