package gsbps.term;

import gsbps.family.RowBuffer;
import java.util.Arrays;

/** Columns of data, cut down to some rows. */
public final class DataColumns {
    private static final double[] ZEROS = filled(RowBuffer.CAPACITY, 0);
    private static final double[] ONES = filled(RowBuffer.CAPACITY, 1);

    private DataColumns() {}

    /** Returns some rows of a column. */
    public static double[] select(double[] column, int[] rows) {
        double[] selected = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = column[rows[i]];
        }
        return selected;
    }

    /** Like {@link #select}, with an empty column standing for a constant one. */
    public static double[] selectOr(double[] column, int[] rows, double constant) {
        return column.length > 0 ? select(column, rows) : filled(rows.length, constant);
    }

    /** Returns a constant column. */
    public static double[] filled(int length, double constant) {
        double[] values = new double[length];
        Arrays.fill(values, constant);
        return values;
    }

    /** Full chunks of rows share their columns of zeros and ones, which then stay in the cache. */
    public static double[] shareIfConstant(double[] values) {
        if (Arrays.equals(values, ZEROS)) {
            return ZEROS;
        }
        return Arrays.equals(values, ONES) ? ONES : values;
    }
}
