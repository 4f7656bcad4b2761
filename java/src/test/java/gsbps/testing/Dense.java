package gsbps.testing;

import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The dense algebra that commons-math3 lacks. */
public final class Dense {
    private Dense() {}

    public static RealMatrix identity(int size) {
        return MatrixUtils.createRealIdentityMatrix(size);
    }

    public static RealMatrix kronecker(RealMatrix left, RealMatrix right) {
        int rows = right.getRowDimension();
        int columns = right.getColumnDimension();
        RealMatrix product =
                MatrixUtils.createRealMatrix(left.getRowDimension() * rows, left.getColumnDimension() * columns);
        for (int i = 0; i < left.getRowDimension(); i++) {
            for (int j = 0; j < left.getColumnDimension(); j++) {
                product.setSubMatrix(right.scalarMultiply(left.getEntry(i, j)).getData(), i * rows, j * columns);
            }
        }
        return product;
    }

    /** The decomposition refuses even the asymmetry of rounding. */
    public static CholeskyDecomposition cholesky(RealMatrix matrix) {
        return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    }

    public static double logDeterminant(RealMatrix matrix) {
        RealMatrix root = cholesky(matrix).getL();
        double sum = 0;
        for (int i = 0; i < root.getRowDimension(); i++) {
            sum += 2 * Math.log(root.getEntry(i, i));
        }
        return sum;
    }
}
