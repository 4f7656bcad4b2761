package gsbps.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * A precision that is a sum of fixed matrices, each times its lambda, and a floor on the diagonal.
 *
 * @param type the class under test
 * @param arrays what that reads
 * @param parts the matrices
 * @param floor tau, or 0
 */
public record Penalties(String type, Map<String, double[]> arrays, List<RealMatrix> parts, double floor)
        implements DensePrior {
    private static final double ROUNDING = 1e-10;

    /** Takes the root of each margin's penalty. */
    public static Penalties tensor(double tau, RealMatrix... roots) {
        Map<String, double[]> arrays = describe(roots);
        List<RealMatrix> parts = new ArrayList<>();
        for (int j = 0; j < roots.length; j++) {
            RealMatrix part = Dense.identity(1);
            for (int i = 0; i < roots.length; i++) {
                part = Dense.kronecker(part, i == j ? square(roots[i]) : Dense.identity(roots[i].getColumnDimension()));
            }
            parts.add(part);
            double[] eigenvalues = Arrays.stream(new EigenDecomposition(square(roots[j])).getRealEigenvalues())
                    .map(value -> value > ROUNDING ? value : 0)
                    .toArray();
            arrays.put("penalties." + (j + 1) + ".eigenvalues", eigenvalues);
        }
        return new Penalties("KroneckerSum", arrays, parts, tau);
    }

    /** Random curves have a lambda for their differences, and one for each orthogonal polynomial that those miss. */
    public static Penalties curves(int groups, int k, int order, boolean cyclic) {
        RealMatrix powers = MatrixUtils.createRealMatrix(k, cyclic ? 1 : order);
        for (int i = 0; i < k; i++) {
            for (int power = 0; power < powers.getColumnDimension(); power++) {
                powers.setEntry(i, power, Math.pow(i, power));
            }
        }
        RealMatrix polynomials = new QRDecomposition(powers).getQT().scalarMultiply(1 / Math.sqrt(k));
        RealMatrix[] roots = new RealMatrix[1 + powers.getColumnDimension()];
        Arrays.setAll(roots, j -> j == 0 ? Splines.differences(k, order, cyclic) : polynomials.getRowMatrix(j - 1));
        return shared(groups, roots);
    }

    public static Penalties uncorrelatedSlopes(int groups, int width) {
        return shared(
                groups,
                IntStream.range(0, width)
                        .mapToObj(Dense.identity(width)::getRowMatrix)
                        .toArray(RealMatrix[]::new));
    }

    private static Penalties shared(int groups, RealMatrix[] roots) {
        Map<String, double[]> arrays = describe(roots);
        arrays.put("groups", new double[] {groups});
        arrays.put("width", new double[] {roots[0].getColumnDimension()});
        List<RealMatrix> parts = new ArrayList<>();
        for (int j = 0; j < roots.length; j++) {
            int rank = new SingularValueDecomposition(roots[j]).getRank();
            arrays.put("penalties." + (j + 1) + ".rank", new double[] {rank});
            parts.add(Dense.kronecker(Dense.identity(groups), square(roots[j])));
        }
        return new Penalties("SharedPenalties", arrays, parts, 0);
    }

    private static Map<String, double[]> describe(RealMatrix[] roots) {
        Map<String, double[]> arrays = new HashMap<>(Map.of("penalties", new double[] {roots.length}));
        for (int j = 0; j < roots.length; j++) {
            String root = "penalties." + (j + 1) + ".root.";
            Spec.sparse(roots[j].getData()).forEach((name, values) -> arrays.put(root + name, values));
        }
        return arrays;
    }

    private static RealMatrix square(RealMatrix root) {
        return root.transpose().multiply(root);
    }

    @Override
    public int lambdas() {
        return parts.size();
    }

    @Override
    public RealMatrix matrix(double[] lambdas, double[] parameters) {
        RealMatrix sum = Dense.identity(parts.get(0).getRowDimension()).scalarMultiply(floor);
        for (int j = 0; j < lambdas.length; j++) {
            sum = sum.add(parts.get(j).scalarMultiply(lambdas[j]));
        }
        return sum;
    }
}
