package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The precision of independent groups of coefficients, such as random curves. In each group it is the same sum of
 * penalties, each times its lambda. Together they must see every direction exactly once, which makes each lambda
 * conjugate.
 */
public final class SharedPenalties implements Precision {
    private final List<Root> roots = new ArrayList<>();
    private final int[] ranks;
    private final int width;

    /** Reads the number of {@code groups}, their {@code width}, and the {@code root} and {@code rank} of each of the
     * {@code penalties}. */
    public SharedPenalties(Inputs inputs, Prior unused) {
        int groups = Require.atLeast("The number of groups", inputs.integer("groups"), 1);
        width = inputs.integer("width");
        List<Inputs> penalties = inputs.parts("penalties");
        ranks = penalties.stream()
                .mapToInt(penalty -> groups * penalty.integer("rank"))
                .toArray();
        Require.length(
                "the directions that the penalties see", Arrays.stream(ranks).sum(), groups * width);
        for (Inputs penalty : penalties) {
            roots.add(Root.repeated(groups, penalty.matrix("root", width), width, 1));
        }
    }

    @Override
    public List<Root> roots() {
        return roots;
    }

    @Override
    public int lambdas() {
        return ranks.length;
    }

    @Override
    public void weigh(double[] values, double[] weights) {
        System.arraycopy(values, 0, weights, 0, ranks.length);
    }

    @Override
    public double logDeterminant(double[] values) {
        double sum = 0;
        for (int lambda = 0; lambda < ranks.length; lambda++) {
            sum += ranks[lambda] * Kernels.log(values[lambda]);
        }
        return sum;
    }

    @Override
    public int rank(int lambda) {
        return ranks[lambda];
    }

    @Override
    public int fill() {
        return width;
    }
}
