package gsbps.term;

import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.math.SparseRow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The unpenalised columns of a model, the intercept among them; there may be none. */
public final class LinearTerm implements Term {
    /** Below this share of entries, a loop with indices is the quicker. */
    private static final double SPARSE_SHARE = 0.2;

    private final List<double[]> columns;
    private final Precision precision;

    /** Creates the term from its columns and their prior precision. */
    public LinearTerm(List<double[]> columns, double tau) {
        for (double[] column : columns) {
            Require.finite("A linear covariate", column);
        }
        this.columns = List.copyOf(columns);
        precision = Independence.fixed(columns.size(), tau);
    }

    @Override
    public Precision precision() {
        return precision;
    }

    @Override
    public List<double[]> covariates() {
        return columns;
    }

    @Override
    public int entriesPerRow() {
        return columns.size();
    }

    @Override
    public Design design(int[] rows) {
        return new Columns(columns, rows);
    }

    /** A column that is mostly 0, as an indicator is, keeps only its other entries. */
    private static final class Columns implements Design {
        private final double[][] columns;

        /** By column, the rows of its entries; null if it has all. */
        private final int[][] places;

        Columns(List<double[]> data, int[] rows) {
            columns = new double[data.size()][];
            places = new int[columns.length][];
            for (int j = 0; j < columns.length; j++) {
                double[] values = DataColumns.select(data.get(j), rows);
                int[] filled = IntStream.range(0, rows.length)
                        .filter(row -> values[row] != 0)
                        .toArray();
                boolean isSparse = filled.length < SPARSE_SHARE * rows.length;
                places[j] = isSparse ? filled : null;
                columns[j] = isSparse ? DataColumns.select(values, filled) : DataColumns.shareIfConstant(values);
            }
        }

        @Override
        public void addTo(double[] eta, double[] theta, int first) {
            for (int j = 0; j < columns.length; j++) {
                if (places[j] == null) {
                    Kernels.addScaled(theta[first + j], columns[j], eta, columns[j].length);
                    continue;
                }
                for (int i = 0; i < places[j].length; i++) {
                    eta[places[j][i]] += theta[first + j] * columns[j][i];
                }
            }
        }

        @Override
        public void addGradient(double[] score, double[] gradient, int first) {
            for (int j = 0; j < columns.length; j++) {
                double sum = places[j] == null ? Kernels.dot(columns[j], 0, score, 0, columns[j].length) : 0;
                for (int i = 0; places[j] != null && i < places[j].length; i++) {
                    sum += columns[j][i] * score[places[j][i]];
                }
                gradient[first + j] += sum;
            }
        }

        @Override
        public void append(int row, int first, SparseRow entries) {
            for (int j = 0; j < columns.length; j++) {
                int at = places[j] == null ? row : Arrays.binarySearch(places[j], row);
                if (at >= 0) {
                    entries.add(first + j, columns[j][at]);
                }
            }
        }
    }
}
