package gsbps.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The lower triangular factor R of a {@link BorderedBand} matrix R R'. The cost is linear in the
 * length of the band; only the border's Schur complement is factorised densely.
 *
 * <p>A matrix that is singular to rounding error gets the factor of a nearby one. The samplers use
 * R only as a change of variables, so this can slow them but never bias them.
 */
public final class BorderedCholesky {
    /** The diagonal is raised by this share, a few rounding errors, and by more if that fails. */
    private static final double FIRST_RIDGE = 4e-15;

    private final BorderedBand shape;
    private final int band;
    private final int border;
    private final BandCholesky leading;

    /** The border's rows of R under the band, one after another. */
    private final double[] coupling;

    private final DMatrixRMaj corner;
    private final CholeskyDecompositionInner_DDRM dense = new CholeskyDecompositionInner_DDRM(true);
    private final double[] tail;
    private double logDeterminant;

    /** Reserves room for factors of one shape. */
    public BorderedCholesky(BorderedBand shape) {
        this.shape = shape;
        band = shape.band();
        border = shape.border();
        leading = new BandCholesky(band);
        coupling = new double[band * border];
        corner = new DMatrixRMaj(border, border);
        tail = new double[border];
    }

    /** Factorises a matrix, which is left unchanged. */
    public void factorise(double[] matrix) {
        for (double ridge = FIRST_RIDGE; !tryToFactorise(matrix, 1 + ridge); ridge *= 100) {
            if (ridge > 1) {
                throw new ArithmeticException("The posterior's curvature is too extreme to factorise.");
            }
        }
    }

    private boolean tryToFactorise(double[] matrix, double inflation) {
        logDeterminant = leading.factorise(matrix, inflation);
        if (border > 0 && Double.isFinite(logDeterminant)) {
            for (int row = 0; row < border; row++) {
                System.arraycopy(matrix, shape.index(band + row, 0), coupling, row * band, band);
                leading.solve(coupling, row * band);
            }
            if (!factoriseCorner(matrix, inflation)) {
                return false;
            }
            for (int row = 0; row < border; row++) {
                logDeterminant += Kernels.log(corner.data[row * border + row]);
            }
        }
        return Double.isFinite(logDeterminant);
    }

    private boolean factoriseCorner(double[] matrix, double inflation) {
        for (int row = 0; row < border; row++) {
            int at = shape.index(band + row, band);
            // EJML reads the upper triangle and leaves the factor in the lower one.
            for (int column = 0; column <= row; column++) {
                double explained = Kernels.dot(coupling, row * band, coupling, column * band, band);
                corner.data[column * border + row] = matrix[at + column] - explained;
            }
            corner.data[row * border + row] += (inflation - 1) * matrix[at + row];
        }
        return dense.decompose(corner);
    }

    /** Returns log |R|, half the log determinant of the matrix. */
    public double logDeterminant() {
        return logDeterminant;
    }

    /** Replaces x by the solution of R y = x. */
    public void solve(double[] x) {
        leading.solve(x, 0);
        if (border > 0) {
            for (int row = 0; row < border; row++) {
                tail[row] = x[band + row] - Kernels.dot(coupling, row * band, x, 0, band);
            }
            TriangularSolver_DDRM.solveL(corner.data, tail, border);
            System.arraycopy(tail, 0, x, band, border);
        }
    }

    /** Replaces x by the solution of R' y = x. */
    public void solveTransposed(double[] x) {
        if (border > 0) {
            System.arraycopy(x, band, tail, 0, border);
            TriangularSolver_DDRM.solveTranL(corner.data, tail, border);
            System.arraycopy(tail, 0, x, band, border);
            addCoupling(-1, x);
        }
        leading.solveTransposed(x);
    }

    /** Replaces x by R' x. */
    public void multiplyTransposed(double[] x) {
        leading.multiplyTransposed(x);
        addCoupling(1, x);
        for (int column = 0; column < border; column++) {
            double sum = 0;
            for (int row = column; row < border; row++) {
                sum += corner.data[row * border + column] * x[band + row];
            }
            x[band + column] = sum;
        }
    }

    private void addCoupling(double sign, double[] x) {
        for (int row = 0; row < border; row++) {
            double scale = sign * x[band + row];
            for (int i = 0; i < band; i++) {
                x[i] += scale * coupling[row * band + i];
            }
        }
    }
}
