package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A tensor product's precision: each margin's penalty along its own direction, times a lambda of its own, and the
 * floor tau on the diagonal (Eilers and Marx, 2003). All of these share their eigenvectors, so each eigenvalue of the
 * whole is tau plus one of each margin's times its lambda.
 *
 * <p>The constant is one of those eigenvectors, and no lambda sees it. So holding the coefficients' sum at zero
 * changes the log determinant by a constant only.
 */
public final class KroneckerSum implements Precision {
    /** Products save logarithms, and are folded into the sum before they can overflow. */
    private static final double FOLD_AT = 1e100;

    private final List<Root> roots = new ArrayList<>();
    private final double[][] eigenvalues;
    private final int[] ranks;
    private final double floor;

    /** Reads for each of the {@code penalties} its {@code root} R, and all the {@code eigenvalues} of R' R. */
    public KroneckerSum(Inputs inputs, Prior prior) {
        List<Inputs> penalties = inputs.parts("penalties");
        eigenvalues =
                penalties.stream().map(penalty -> penalty.array("eigenvalues")).toArray(double[][]::new);
        int size = Arrays.stream(eigenvalues).mapToInt(own -> own.length).reduce(1, Math::multiplyExact);
        Require.atLeast("The size of a tensor product", size, 2);
        ranks = new int[eigenvalues.length];
        int before = 1;
        for (int margin = 0; margin < ranks.length; margin++) {
            int own = eigenvalues[margin].length;
            roots.add(Root.repeated(before, penalties.get(margin).matrix("root", own), own, size / before / own));
            ranks[margin] = size
                    / own
                    * (int) Arrays.stream(eigenvalues[margin])
                            .filter(value -> value > 0)
                            .count();
            before *= own;
        }
        roots.add(Root.identity(size));
        floor = prior.tau();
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
        weights[ranks.length] = floor;
    }

    @Override
    public double logDeterminant(double[] values) {
        return sumOfLogs(values, 0, floor);
    }

    private double sumOfLogs(double[] lambdas, int margin, double earlier) {
        double sum = 0;
        double product = 1;
        for (double eigenvalue : eigenvalues[margin]) {
            double total = earlier + lambdas[margin] * eigenvalue;
            if (margin + 1 < ranks.length) {
                sum += sumOfLogs(lambdas, margin + 1, total);
            } else if (product * total < FOLD_AT && product * total > 1 / FOLD_AT) {
                product *= total;
            } else {
                sum += Kernels.log(product);
                product = total;
            }
        }
        return sum + Kernels.log(product);
    }

    @Override
    public int rank(int lambda) {
        return ranks[lambda];
    }

    @Override
    public boolean isConjugate(int lambda) {
        return false;
    }

    @Override
    public int fill() {
        int longest =
                Arrays.stream(eigenvalues).mapToInt(own -> own.length).max().orElseThrow();
        return Basis.SPAN * size() / longest;
    }
}
