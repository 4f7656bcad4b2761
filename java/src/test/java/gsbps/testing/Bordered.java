package gsbps.testing;

import gsbps.math.BorderedBand;
import gsbps.math.MatrixShape;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;

/** A random positive definite matrix of some shape, in flat and in dense storage. */
public record Bordered(double[] flat, DMatrixRMaj dense) {
    public static Bordered random(MatrixShape shape, Random random) {
        Bordered matrix = new Bordered(new double[shape.length()], new DMatrixRMaj(shape.size(), shape.size()));
        for (int row = 0; row < shape.size(); row++) {
            int first = firstColumn(shape, row);
            for (int column = first; column <= row; column++) {
                // A dominant diagonal makes it positive definite.
                double value = random.nextDouble(-1, 1) + (column == row ? shape.size() + 1 : 0);
                matrix.flat[shape.index(row, column)] = value;
                matrix.dense.set(row, column, value);
                matrix.dense.set(column, row, value);
            }
        }
        return matrix;
    }

    private static int firstColumn(MatrixShape shape, int row) {
        if (shape instanceof BorderedBand bordered) {
            return row < bordered.band() ? Math.max(0, row - BorderedBand.WIDTH + 1) : 0;
        }
        return row == 0 ? 0 : row + 1 - (shape.index(row, row) - shape.index(row - 1, row - 1));
    }
}
