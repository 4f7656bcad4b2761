package gsbps.testing;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** Bases and penalties from their textbook definitions, as dense matrices. */
public final class Splines {
    private Splines() {}

    public static RealMatrix basis(double[] positions, int k, boolean cyclic) {
        int intervals = cyclic ? k : k - 3;
        RealMatrix basis = MatrixUtils.createRealMatrix(positions.length, k);
        for (int row = 0; row < positions.length; row++) {
            for (int spline = 0; spline < intervals + 3; spline++) {
                basis.addToEntry(row, spline % k, coxDeBoor(3, positions[row] * intervals - spline + 3));
            }
        }
        return basis;
    }

    /** The B-spline with knots 0, 1, ..., degree + 1. */
    private static double coxDeBoor(int degree, double x) {
        if (degree == 0) {
            return x >= 0 && x < 1 ? 1 : 0;
        }
        return (x * coxDeBoor(degree - 1, x) + (degree + 1 - x) * coxDeBoor(degree - 1, x - 1)) / degree;
    }

    public static RealMatrix differences(int k, int order, boolean cyclic) {
        RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(k);
        for (int done = 0; done < order; done++) {
            int rows = matrix.getRowDimension();
            RealMatrix next = MatrixUtils.createRealMatrix(cyclic ? rows : rows - 1, k);
            for (int row = 0; row < next.getRowDimension(); row++) {
                next.setRowVector(row, matrix.getRowVector((row + 1) % rows).subtract(matrix.getRowVector(row)));
            }
            matrix = next;
        }
        return matrix;
    }

    /** Returns orthonormal columns that span the vectors whose weighted sum is zero. */
    public static RealMatrix complement(double[] weights) {
        int last = weights.length - 1;
        return new QRDecomposition(MatrixUtils.createColumnRealMatrix(weights))
                .getQ()
                .getSubMatrix(0, last, 1, last);
    }

    /** Returns D' diag(omega) D + ridge I. */
    public static RealMatrix penalty(RealMatrix differences, double[] omega, double ridge) {
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix(differences.getColumnDimension());
        return differences
                .transpose()
                .multiply(MatrixUtils.createRealDiagonalMatrix(omega))
                .multiply(differences)
                .add(identity.scalarMultiply(ridge));
    }
}
