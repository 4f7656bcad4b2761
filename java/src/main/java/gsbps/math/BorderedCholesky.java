package gsbps.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The lower triangular factor R of a {@link BorderedBand} matrix R R'. The cost is linear in the
 * length of the band; only the border's Schur complement is factorised densely.
 */
final class BorderedCholesky implements Factorisation {
    private final BorderedBand shape;
    private final int band;
    private final int border;
    private final BandCholesky leading;

    /** The border's rows of R under the band, one after another. */
    private final double[] coupling;

    /** What the band explains of the corner: the coupling times its transpose. */
    private final double[] explained;

    private final DMatrixRMaj corner;
    private final CholeskyDecompositionInner_DDRM dense = new CholeskyDecompositionInner_DDRM(true);
    private final double[] tail;
    private double bandLogDeterminant;
    private double logDeterminant;
    private boolean needsMoreRidge;

    BorderedCholesky(BorderedBand shape) {
        this.shape = shape;
        band = shape.band();
        border = shape.border();
        leading = new BandCholesky(band);
        coupling = new double[band * border];
        explained = new double[border * border];
        corner = new DMatrixRMaj(border, border);
        tail = new double[border];
    }

    @Override
    public void factorise(double[] matrix) {
        needsMoreRidge = false;
        for (double ridge = Ridge.FIRST;
                !factoriseBand(matrix, ridge) || !factoriseCorner(matrix, ridge);
                ridge = Ridge.after(ridge)) {
            needsMoreRidge = true;
        }
    }

    @Override
    public double refactorise(double[] matrix, Factorisation known, int firstChanged) {
        if (firstChanged >= band && known instanceof BorderedCholesky other && !other.needsMoreRidge) {
            leading.copy(other.leading);
            System.arraycopy(other.coupling, 0, coupling, 0, coupling.length);
            System.arraycopy(other.explained, 0, explained, 0, explained.length);
            bandLogDeterminant = other.bandLogDeterminant;
            needsMoreRidge = false;
            if (factoriseCorner(matrix, Ridge.FIRST)) {
                return coupling.length + (double) explained.length * border / 6;
            }
        }
        factorise(matrix);
        return shape.factorisationCost();
    }

    private boolean factoriseBand(double[] matrix, double ridge) {
        bandLogDeterminant = leading.factorise(matrix, 1 + ridge);
        if (!Double.isFinite(bandLogDeterminant)) {
            return false;
        }
        for (int row = 0; row < border; row++) {
            System.arraycopy(matrix, shape.index(band + row, 0), coupling, row * band, band);
            leading.solve(coupling, row * band);
            for (int column = 0; column <= row; column++) {
                explained[row * border + column] = Kernels.dot(coupling, row * band, coupling, column * band, band);
            }
        }
        return true;
    }

    private boolean factoriseCorner(double[] matrix, double ridge) {
        for (int row = 0; row < border; row++) {
            int at = shape.index(band + row, band);
            // EJML reads the upper triangle and leaves the factor in the lower one.
            for (int column = 0; column <= row; column++) {
                corner.data[column * border + row] = matrix[at + column] - explained[row * border + column];
            }
            corner.data[row * border + row] += ridge * matrix[at + row];
        }
        if (border > 0 && !dense.decompose(corner)) {
            return false;
        }
        logDeterminant = bandLogDeterminant;
        for (int row = 0; row < border; row++) {
            logDeterminant += Kernels.log(corner.data[row * border + row]);
        }
        return Double.isFinite(logDeterminant);
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }

    @Override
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

    @Override
    public void solveTransposed(double[] x) {
        if (border > 0) {
            System.arraycopy(x, band, tail, 0, border);
            TriangularSolver_DDRM.solveTranL(corner.data, tail, border);
            System.arraycopy(tail, 0, x, band, border);
            addCoupling(-1, x);
        }
        leading.solveTransposed(x);
    }

    @Override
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
