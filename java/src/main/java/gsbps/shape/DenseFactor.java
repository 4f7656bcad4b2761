package gsbps.shape;

import gsbps.math.BorderedBand;
import gsbps.math.Factorisation;
import gsbps.math.MatrixShape;
import gsbps.model.Work;

/** A small dense precision R R', with its factor. */
final class DenseFactor {
    final Factorisation root;

    private final MatrixShape shape;
    private final int size;
    private final double[] matrix;
    private final Work work;

    DenseFactor(int size, Work work) {
        this.size = size;
        this.work = work;
        shape = new BorderedBand(0, size);
        matrix = new double[shape.length()];
        root = shape.newFactorisation();
    }

    /** Factorises the lower triangle of a matrix. */
    void factorise(double[][] precision) {
        for (int row = 0; row < size; row++) {
            System.arraycopy(precision[row], 0, matrix, shape.index(row, 0), row + 1);
        }
        root.factorise(matrix);
        work.addFactorisation(shape, shape.factorisationCost());
    }

    /** Replaces x by the covariance times x. */
    void solve(double[] x) {
        root.solve(x);
        root.solveTransposed(x);
        work.addSolve(shape);
    }
}
