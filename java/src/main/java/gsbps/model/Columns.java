package gsbps.model;

import gsbps.family.Rows;
import gsbps.math.Kernels;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** The design by columns, for moves of one coefficient: these touch only the rows under it. */
public final class Columns {
    /** The share of a level's sum of squares that may be left over as rounding error. */
    private static final double SPAN_TOLERANCE = 1e-6;

    /** Added to the normal equations' diagonal, relatively, so that aliased columns do no harm. */
    private static final double RIDGE = 1e-12;

    private final Model model;
    private final Slab[] slabs;
    private final int[] starts;
    private final int[] rows;
    private final double[] values;
    private final Carrier[] carriers;

    /** Transposes a model's design. */
    public Columns(Model model) {
        this.model = model;
        slabs = model.slabs().toArray(new Slab[0]);
        starts = new int[model.coefficients() + 1];
        scan(starts, false);
        for (int column = 1; column < starts.length; column++) {
            starts[column] += starts[column - 1];
        }
        rows = new int[starts[model.coefficients()]];
        values = new double[rows.length];
        scan(starts.clone(), true);
        carriers = new Carrier[model.termCount()];
        for (int term = 0; term < carriers.length; term++) {
            if (model.term(term).isCentred()) {
                carriers[term] = findCarrier(term);
            }
        }
    }

    /** Counts each column's entries, one place to the right, or stores them at the counters. */
    private void scan(int[] counters, boolean store) {
        SparseRow entries = model.newRow();
        for (Slab slab : slabs) {
            for (int row = 0; row < slab.rows(); row++) {
                entries.clear();
                for (int term = 0; term < model.termCount(); term++) {
                    slab.append(term, row, entries);
                }
                for (int entry = 0; entry < entries.count(); entry++) {
                    int at = counters[entries.column(entry) + (store ? 0 : 1)]++;
                    if (store) {
                        rows[at] = slab.firstRow() + row;
                        values[at] = entries.value(entry);
                    }
                }
            }
        }
    }

    /** Finds the independent coefficients whose columns make up the sum of a centred term's. */
    private Carrier findCarrier(int term) {
        double[] level = new double[model.rows()];
        for (int column = model.first(term); column < model.first(term + 1); column++) {
            addTo(level, column, 1);
        }
        return regressOnLinear(level)
                .or(() -> matchGroup(level))
                .orElseThrow(() -> new IllegalArgumentException(
                        "A centred smooth needs an intercept, or the main effect of its `by` variable."));
    }

    private Optional<Carrier> regressOnLinear(double[] level) {
        int count = model.size(Model.LINEAR);
        DMatrixRMaj gram = new DMatrixRMaj(count, count);
        DMatrixRMaj moments = new DMatrixRMaj(count, 1);
        for (int j = 0; j < count; j++) {
            moments.set(j, Kernels.dot(values, starts[j], level, 0, level.length));
            for (int i = 0; i < count; i++) {
                double product = Kernels.dot(values, starts[i], values, starts[j], level.length);
                gram.set(i, j, i == j ? product * (1 + RIDGE) + RIDGE : product);
            }
        }
        DMatrixRMaj solution = new DMatrixRMaj(count, 1);
        LinearSolverDense<DMatrixRMaj> solver = new LinearSolverLu_DDRM(new LUDecompositionAlt_DDRM());
        if (count > 0 && solver.setA(gram)) {
            solver.solve(moments, solution);
        }
        double explained = Kernels.dot(solution.data, 0, moments.data, 0, count);
        return explained >= (1 - SPAN_TOLERANCE) * Kernels.sumOfSquares(level, level.length)
                ? Optional.of(new Carrier(Model.LINEAR, 0, Arrays.copyOf(solution.data, count)))
                : Optional.empty();
    }

    private Optional<Carrier> matchGroup(double[] level) {
        double squares = Kernels.sumOfSquares(level, level.length);
        for (int term = 1; term < model.termCount(); term++) {
            boolean independent = model.term(term).penalty().differences() == 0;
            for (int column = model.first(term); independent && column < model.first(term + 1); column++) {
                double distance = squares;
                for (int at = starts[column]; at < starts[column + 1]; at++) {
                    distance += values[at] * (values[at] - 2 * level[rows[at]]);
                }
                if (distance <= SPAN_TOLERANCE * squares) {
                    return Optional.of(new Carrier(term, column, new double[] {1}));
                }
            }
        }
        return Optional.empty();
    }

    /** Returns what carries a centred term's level. */
    public Carrier carrier(int term) {
        return carriers[term];
    }

    /** Lowers a centred term's coefficients by an amount, and raises its carrier to match. */
    public void passLevel(int term, double amount, double[] theta) {
        for (int i = model.first(term); i < model.first(term + 1); i++) {
            theta[i] -= amount;
        }
        Carrier carrier = carriers[term];
        for (int j = 0; j < carrier.amounts.length; j++) {
            theta[carrier.first + j] += amount * carrier.amounts[j];
        }
    }

    /** Returns the place of a column's first entry; the next column's is its end. */
    public int start(int column) {
        return starts[column];
    }

    /** Copies what a family needs of the rows of some entries. */
    public void gather(int from, int count, double[] eta, Stretch stretch) {
        for (int i = 0; i < count; i++) {
            int row = rows[from + i];
            Slab slab = slabs[row / Rows.CAPACITY];
            stretch.response[i] = slab.response()[row % Rows.CAPACITY];
            stretch.weights[i] = slab.weights()[row % Rows.CAPACITY];
            stretch.eta[i] = eta[row];
        }
        System.arraycopy(values, from, stretch.values, 0, count);
    }

    /** Adds a multiple of a column to the linear predictor. */
    public void addTo(double[] eta, int column, double multiple) {
        for (int at = starts[column]; at < starts[column + 1]; at++) {
            eta[rows[at]] += multiple * values[at];
        }
    }

    /**
     * Amounts by which a run of one term's coefficients changes the predictor as adding 1 to each
     * coefficient of a centred term does. They are linear coefficients, or one group's intercept.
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

    /** Some entries of a column, with the data of their rows. */
    public static final class Stretch {
        public final double[] values = new double[Rows.CAPACITY];
        public final double[] response = new double[Rows.CAPACITY];
        public final double[] weights = new double[Rows.CAPACITY];
        public final double[] eta = new double[Rows.CAPACITY];
    }
}
