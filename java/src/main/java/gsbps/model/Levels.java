package gsbps.model;

import gsbps.math.Kernels;
import gsbps.math.SparseMatrix;
import gsbps.term.DataColumns;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** For each centred term, the other coefficients that carry the level which it lacks. */
public final class Levels {
    /** The share of a level's sum of squares that may be left over as rounding error. */
    private static final double SPAN_TOLERANCE = 1e-6;

    /** Added to the normal equations' diagonal, relatively, so that aliased columns do no harm. */
    private static final double RIDGE = 1e-12;

    private final DrawLayout layout;
    private final Carrier[] carriers;

    Levels(Likelihood likelihood, DrawLayout layout) {
        this.layout = layout;
        carriers = new Carrier[layout.likelihood()];
        for (DesignMatrix design : likelihood.designs()) {
            DesignMatrix host = likelihood.levelHost(design);
            LinearSolverDense<DMatrixRMaj> normalEquations = null;
            for (int i = 0; i < design.terms.size(); i++) {
                if (design.terms.get(i).isCentred()) {
                    normalEquations = normalEquations == null ? factoriseLinear(host) : normalEquations;
                    double[] level = host.equals(design)
                            ? level(design, design.firstTerm + i)
                            : DataColumns.filled(host.rows(), 1);
                    carriers[design.firstTerm + i] = findCarrier(host, level, normalEquations);
                }
            }
        }
    }

    private LinearSolverDense<DMatrixRMaj> factoriseLinear(DesignMatrix design) {
        SparseMatrix columns = design.columns;
        int first = layout.first(design.firstTerm);
        int count = layout.size(design.firstTerm);
        DMatrixRMaj gram = new DMatrixRMaj(count, count);
        for (int j = 0; j < count; j++) {
            double[] column = new double[design.rows()];
            columns.addTo(first + j, 1, column, 0);
            for (int i = 0; i < count; i++) {
                double product = columns.dot(first + i, column, 0);
                gram.set(i, j, i == j ? product * (1 + RIDGE) + RIDGE : product);
            }
        }
        LinearSolverDense<DMatrixRMaj> solver = new LinearSolverLu_DDRM(new LUDecompositionAlt_DDRM());
        solver.setA(gram);
        return solver;
    }

    private double[] level(DesignMatrix design, int term) {
        double[] level = new double[design.rows()];
        for (int column = layout.first(term); column < layout.first(term + 1); column++) {
            design.columns.addTo(column, 1, level, 0);
        }
        return level;
    }

    private Carrier findCarrier(DesignMatrix design, double[] level, LinearSolverDense<DMatrixRMaj> normalEquations) {
        int first = layout.first(design.firstTerm);
        int count = layout.size(design.firstTerm);
        DMatrixRMaj products = new DMatrixRMaj(count, 1);
        for (int j = 0; j < count; j++) {
            products.set(j, design.columns.dot(first + j, level, 0));
        }
        DMatrixRMaj amounts = new DMatrixRMaj(count, 1);
        normalEquations.solve(products, amounts);
        double explained = Kernels.dot(amounts.data, 0, products.data, 0, count);
        return explained >= (1 - SPAN_TOLERANCE) * Kernels.sumOfSquares(level, level.length)
                ? new Carrier(design.firstTerm, first, amounts.data)
                : matchColumn(design, level);
    }

    private Carrier matchColumn(DesignMatrix design, double[] level) {
        SparseMatrix columns = design.columns;
        double squares = Kernels.sumOfSquares(level, level.length);
        for (int i = 1; i < design.terms.size(); i++) {
            int term = design.firstTerm + i;
            boolean free = !design.terms.get(i).isCentred();
            for (int column = layout.first(term); free && column < layout.first(term + 1); column++) {
                double distance = squares;
                for (int at = columns.starts[column]; at < columns.starts[column + 1]; at++) {
                    distance += columns.values[at] * (columns.values[at] - 2 * level[columns.columns[at]]);
                }
                if (distance <= SPAN_TOLERANCE * squares) {
                    return new Carrier(term, column, new double[] {1});
                }
            }
        }
        throw new IllegalArgumentException(
                "A centred smooth needs an intercept, or the main effect of its `by` variable.");
    }

    /** Returns what carries a centred term's level. */
    public Carrier carrier(int term) {
        return carriers[term];
    }

    /** Lowers a centred term's coefficients by an amount, and raises its carrier to match. */
    public void pass(int term, double amount, double[] theta) {
        for (int i = layout.first(term); i < layout.first(term + 1); i++) {
            theta[i] -= amount;
        }
        Carrier carrier = carriers[term];
        for (int j = 0; j < carrier.amounts.length; j++) {
            theta[carrier.first + j] += amount * carrier.amounts[j];
        }
    }

    /**
     * Amounts by which a run of one term's coefficients changes the predictor as adding 1 to each
     * coefficient of a centred term does. They are the linear coefficients, or one other, such as a
     * group's intercept; so their prior precision is diagonal.
     */
    public static final class Carrier {
        public final int term;
        public final int first;
        public final double[] amounts;

        Carrier(int term, int first, double[] amounts) {
            this.term = term;
            this.first = first;
            this.amounts = amounts;
        }
    }
}
