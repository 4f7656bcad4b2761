package gsbps.testing;

import gsbps.math.BorderedBand;
import gsbps.math.MatrixShape;
import gsbps.math.SparseRow;
import gsbps.math.SparseShape;
import gsbps.math.Sparsity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** A random positive definite matrix of some shape, in flat and in dense storage. */
public record Bordered(double[] flat, DMatrixRMaj dense) {
    /** Returns the pairs of unknowns that meet in a bordered band. */
    public static List<int[]> pattern(int band, int border) {
        List<int[]> pairs = new ArrayList<>();
        for (int row = 0; row < band + border; row++) {
            for (int column = row < band ? Math.max(0, row - BorderedBand.WIDTH + 1) : 0; column < row; column++) {
                pairs.add(new int[] {row, column});
            }
        }
        return pairs;
    }

    /** Each element of a pattern lists some unknowns that all meet. */
    public static Sparsity sparsity(int size, List<int[]> pattern) {
        Sparsity sparsity = new Sparsity(size);
        for (int[] unknowns : pattern) {
            SparseRow row = new SparseRow();
            Arrays.stream(unknowns).forEach(unknown -> row.add(unknown, 1));
            sparsity.add(row);
        }
        return sparsity;
    }

    public static SparseShape sparseShape(int size, List<int[]> pattern) {
        return sparsity(size, pattern).plan(entries -> Double.POSITIVE_INFINITY).orElseThrow();
    }

    /** Returns the identity plus an outer product for each element of the pattern, in the shape's own order. */
    public static Bordered random(MatrixShape shape, List<int[]> pattern, Random random) {
        Bordered matrix = new Bordered(new double[shape.length()], new DMatrixRMaj(shape.size(), shape.size()));
        IntUnaryOperator number = shape instanceof SparseShape sparse ? sparse::number : unknown -> unknown;
        for (int i = 0; i < shape.size(); i++) {
            matrix.add(shape, i, i, 1);
        }
        for (int[] unknowns : pattern) {
            int[] own = Arrays.stream(unknowns).map(number).toArray();
            double[] values = random.doubles(own.length, -1, 1).toArray();
            for (int a = 0; a < own.length; a++) {
                for (int b = 0; b < own.length; b++) {
                    matrix.add(shape, own[a], own[b], values[a] * values[b]);
                }
            }
        }
        return matrix;
    }

    private void add(MatrixShape shape, int row, int column, double value) {
        dense.add(row, column, value);
        if (row >= column) {
            flat[shape.index(row, column)] += value;
        }
    }
}
