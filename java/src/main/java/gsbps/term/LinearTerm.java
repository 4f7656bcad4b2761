package gsbps.term;

import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.math.SparseRow;
import java.util.List;

/** The unpenalised columns of a model, the intercept among them; there may be none. */
public final class LinearTerm implements Term {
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
        double[][] selected = new double[columns.size()][];
        for (int j = 0; j < selected.length; j++) {
            selected[j] = DataColumns.shareIfConstant(DataColumns.select(columns.get(j), rows));
        }
        return new Dense(selected);
    }

    private static final class Dense implements Design {
        private final double[][] columns;

        Dense(double[][] columns) {
            this.columns = columns;
        }

        @Override
        public void addTo(double[] eta, double[] theta, int first) {
            for (int j = 0; j < columns.length; j++) {
                Kernels.addScaled(theta[first + j], columns[j], eta, columns[j].length);
            }
        }

        @Override
        public void addGradient(double[] score, double[] gradient, int first) {
            for (int j = 0; j < columns.length; j++) {
                gradient[first + j] += Kernels.dot(columns[j], 0, score, 0, columns[j].length);
            }
        }

        @Override
        public void append(int row, int first, SparseRow entries) {
            for (int j = 0; j < columns.length; j++) {
                entries.add(first + j, columns[j][row]);
            }
        }
    }
}
