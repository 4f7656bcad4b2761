package gsbps.model;

import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.List;

/** The unpenalised columns of a model, the intercept among them; there may be none. */
final class LinearTerm implements Term {
    private final List<double[]> columns;
    private final Penalty penalty;

    LinearTerm(List<double[]> columns, double precision) {
        for (double[] column : columns) {
            Require.finite("A linear covariate", column);
        }
        this.columns = List.copyOf(columns);
        penalty = Penalty.independent(columns.size(), precision);
    }

    @Override
    public Penalty penalty() {
        return penalty;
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
    public int denseColumns() {
        return columns.size();
    }

    @Override
    public Design design(int[] rows) {
        double[][] selected = new double[columns.size()][];
        for (int j = 0; j < selected.length; j++) {
            selected[j] = Slab.shareIfConstant(Slab.select(columns.get(j), rows));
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
