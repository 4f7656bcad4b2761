package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;
import java.util.Arrays;
import java.util.List;

/** Any sparse design that R writes out, with independent coefficients N(0, 1 / lambda). */
public final class SparseTerm implements Term {
    private final SparseMatrix matrix;
    private final Precision precision;

    /** Reads the {@code count} of coefficients, the matrix {@code design}, and lambda as {@code precision} if known. */
    public SparseTerm(Inputs inputs, Prior unused) {
        int count = Require.atLeast("The number of coefficients", inputs.integer("count"), 1);
        precision = inputs.array("precision").length == 0
                ? Independence.estimated(count)
                : Independence.fixed(count, Require.positive("A known precision", inputs.number("precision")));
        matrix = inputs.matrix("design", precision.size());
    }

    @Override
    public Precision precision() {
        return precision;
    }

    /** A row is known by its number, so no two are pooled. */
    @Override
    public List<double[]> covariates() {
        double[] numbers = new double[matrix.rows()];
        Arrays.setAll(numbers, row -> row);
        return List.of(numbers);
    }

    @Override
    public int entriesPerRow() {
        return 1 + matrix.values.length / Math.max(1, matrix.rows());
    }

    @Override
    public Design design(int[] rows) {
        return new Design() {
            @Override
            public void addTo(double[] eta, double[] theta, int first) {
                for (int i = 0; i < rows.length; i++) {
                    eta[i] += matrix.dot(rows[i], theta, first);
                }
            }

            @Override
            public void addGradient(double[] score, double[] gradient, int first) {
                for (int i = 0; i < rows.length; i++) {
                    matrix.addTo(rows[i], score[i], gradient, first);
                }
            }

            @Override
            public void append(int row, int first, SparseRow entries) {
                matrix.append(rows[row], first, entries);
            }
        };
    }
}
