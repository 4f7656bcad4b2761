package gsbps.testing;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * One margin of a {@link Product}'s design.
 *
 * @param size its columns
 * @param row gives a whole row, zeros included
 * @param starts by row, where its run begins; empty for 0
 * @param values by place in the run, and by row; empty for an indicator
 */
public record Factor(int size, IntFunction<double[]> row, double[] starts, double[][] values) {
    public static Factor groups(int[] levels, int count) {
        IntFunction<double[]> indicator = row -> IntStream.range(0, count)
                .mapToDouble(level -> level == levels[row] ? 1 : 0)
                .toArray();
        return new Factor(
                count, indicator, Arrays.stream(levels).asDoubleStream().toArray(), new double[0][]);
    }

    public static Factor columns(double[]... columns) {
        return new Factor(columns.length, MatrixUtils.createRealMatrix(columns)::getColumn, Spec.NONE, columns);
    }

    public static Factor splines(double[] positions, int k, boolean cyclic) {
        RealMatrix basis = Splines.basis(positions, k, cyclic);
        int intervals = cyclic ? k : k - 3;
        double[] starts = Arrays.stream(positions)
                .map(position -> Math.min(Math.floor(position * intervals), intervals - 1))
                .toArray();
        double[][] values = new double[4][positions.length];
        for (int place = 0; place < values.length; place++) {
            for (int row = 0; row < positions.length; row++) {
                values[place][row] = basis.getEntry(row, ((int) starts[row] + place) % k);
            }
        }
        return new Factor(k, basis::getRow, starts, values);
    }

    /** Returns orthonormal columns that span the coefficients of the splines which average zero over some positions. */
    public static RealMatrix contrasts(double[] positions, int k) {
        return Splines.complement(Splines.basis(positions, k, false).preMultiply(Spec.ones(positions.length)));
    }

    /** Returns those splines, which make a margin of a pure interaction. */
    public static Factor centredSplines(double[] positions, int k) {
        RealMatrix design = Splines.basis(positions, k, false).multiply(contrasts(positions, k));
        return columns(design.transpose().getData());
    }

    int rows() {
        return values.length > 0 ? values[0].length : starts.length;
    }
}
