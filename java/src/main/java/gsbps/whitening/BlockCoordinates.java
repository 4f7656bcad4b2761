package gsbps.whitening;

import gsbps.math.BorderedBand;
import gsbps.math.MatrixShape;
import gsbps.math.SparseRow;
import gsbps.math.SparseShape;
import gsbps.math.Sparsity;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.term.DataColumns;
import gsbps.term.Root;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Terms that move jointly, with free coordinates x in which their precision is a bordered band, or
 * sparse where that is cheaper to factorise.
 *
 * <p>Coefficient i changes by gain[i] (x[plus[i]] - x[minus[i]]), where one spare slot, past the end,
 * always holds 0. A centred smooth takes the differences of neighbouring coordinates, divided by the
 * weights of its centring. These keep its weighted sum at zero and widen its band by only one. Any
 * other coefficient is one coordinate.
 */
public final class BlockCoordinates {
    /** A cheaper band is not worth the search for a sparse order. */
    private static final double CHEAP = 3e3;

    /** The sparse factorisation works on four columns at once, and so is quicker for as many multiplications. */
    private static final double SPARSE_SHARE = 1.5;

    final MatrixShape shape;
    public final int[] terms;

    /** The number of coordinates, and so the place of the spare slot. */
    public final int size;

    private final Model model;
    private final int[] coefficients;
    private final int[] plus;
    private final int[] minus;
    private final double[] gain;
    private final int[] firstCoordinates;

    /** Whether each coefficient of the model is the coordinate of its own number, which needs no look-up. */
    private final boolean isIdentity;

    /** By place in {@code terms}, and by root. */
    private final RootEntries[][] penalties;

    /** A sparse shape is sought only up to some cost, which may depend on the number of the matrix's entries. */
    BlockCoordinates(Model model, List<Integer> banded, List<Integer> dense, DoubleUnaryOperator affordable) {
        this.model = model;
        BorderedBand bordered = shapeOf(model, banded, dense);
        size = bordered.size();
        terms = new int[banded.size() + dense.size()];
        plus = new int[model.layout.coefficients()];
        minus = new int[plus.length];
        gain = new double[plus.length];
        Arrays.fill(plus, size);
        Arrays.fill(minus, size);
        int[] members = new int[plus.length];
        int memberCount = 0;
        int nextInBand = 0;
        int nextInBorder = bordered.band();
        for (int i = 0; i < terms.length; i++) {
            int term = i < banded.size() ? banded.get(i) : dense.get(i - banded.size());
            terms[i] = term;
            int inBand = i < banded.size() ? bandedDimension(model, term) : 0;
            for (int j = 0; j < model.layout.size(term); j++) {
                int coefficient = model.layout.first(term) + j;
                members[memberCount++] = coefficient;
                if (j < model.term(term).dimension()) {
                    plus[coefficient] = j < inBand ? nextInBand++ : nextInBorder++;
                }
                gain[coefficient] =
                        model.term(term).isCentred() ? 1 / model.term(term).centring()[j] : 1;
                if (j > 0 && model.term(term).isCentred()) {
                    minus[coefficient] = plus[coefficient - 1];
                }
            }
        }
        coefficients = Arrays.copyOf(members, memberCount);
        shape = chooseShape(bordered, affordable);
        isIdentity = mapsEachToItself();
        firstCoordinates = new int[model.termCount()];
        for (int term : terms) {
            firstCoordinates[term] = size;
            for (int i = model.layout.first(term); i < model.layout.first(term + 1); i++) {
                firstCoordinates[term] = Math.min(firstCoordinates[term], plus[i]);
            }
        }
        penalties = new RootEntries[terms.length][];
        for (int i = 0; i < terms.length; i++) {
            penalties[i] = new RootEntries[model.roots(terms[i]).length];
            for (int root = 0; root < penalties[i].length; root++) {
                penalties[i][root] = new RootEntries(model, terms[i], root, this);
            }
        }
    }

    private boolean mapsEachToItself() {
        boolean same = size == plus.length;
        for (int i = 0; same && i < size; i++) {
            same = plus[i] == i;
        }
        return same;
    }

    private MatrixShape chooseShape(BorderedBand bordered, DoubleUnaryOperator affordable) {
        boolean fitsBand = !model.likelihood.mixesRows();
        double bandCost = bordered.factorisationCost();
        if (fitsBand && bandCost < CHEAP) {
            return bordered;
        }
        Optional<SparseShape> sparse = sparsity()
                .plan(entries -> fitsBand
                        ? Math.min(SPARSE_SHARE * bandCost, affordable.applyAsDouble(entries))
                        : Double.POSITIVE_INFINITY);
        if (sparse.isEmpty()) {
            return bordered;
        }
        for (int i : coefficients) {
            plus[i] = plus[i] < size ? sparse.get().number(plus[i]) : size;
            minus[i] = minus[i] < size ? sparse.get().number(minus[i]) : size;
        }
        return sparse.get();
    }

    private Sparsity sparsity() {
        Sparsity sparsity = new Sparsity(size);
        SparseRow mapped = new SparseRow();
        Likelihood.WeightedRows survey = (row, weight) -> {
            toCoordinates(row, mapped);
            sparsity.add(mapped);
        };
        model.likelihood.curvatureRows(DataColumns.filled(model.likelihood.curvatureLength(), 1), terms, survey);
        SparseRow entries = new SparseRow();
        for (int term : terms) {
            for (Root root : model.roots(term)) {
                for (int row = 0; row < root.rows(); row++) {
                    entries.clear();
                    root.append(row, model.layout.first(term), entries);
                    survey.add(entries, 1);
                }
            }
        }
        return sparsity;
    }

    static BorderedBand shapeOf(Model model, List<Integer> banded, List<Integer> dense) {
        int band = 0;
        int all = 0;
        for (int term : banded) {
            band += bandedDimension(model, term);
            all += model.term(term).dimension();
        }
        for (int term : dense) {
            all += model.term(term).dimension();
        }
        return new BorderedBand(band, all - band);
    }

    private static int bandedDimension(Model model, int term) {
        return Math.max(0, model.term(term).dimension() - model.term(term).denseColumns());
    }

    /** Returns the first coordinate whose precision depends on a hyperparameter. */
    int firstAffected(int which) {
        int owner = model.layout.owner(which);
        return owner == model.layout.likelihood() ? 0 : firstCoordinates[owner];
    }

    /** Returns a vector of coordinates, with the spare slot. */
    public double[] newVector() {
        return new double[size + 1];
    }

    /** Copies the block's coefficients. */
    void copy(double[] from, double[] to) {
        for (int i : coefficients) {
            to[i] = from[i];
        }
    }

    /** Sets the block's coefficients to those of the centre, displaced by x. */
    void expand(double[] x, double[] centre, double[] theta) {
        if (isIdentity) {
            for (int i = 0; i < size; i++) {
                theta[i] = centre[i] + x[i];
            }
            return;
        }
        for (int i : coefficients) {
            theta[i] = centre[i] + gain[i] * (x[plus[i]] - x[minus[i]]);
        }
    }

    /** The inverse of {@link #expand}. */
    void contract(double[] theta, double[] centre, double[] x) {
        for (int i : coefficients) {
            if (plus[i] < size) {
                x[plus[i]] = (theta[i] - centre[i]) / gain[i] + x[minus[i]];
            }
        }
    }

    /** Turns a gradient by the coefficients into one by the coordinates. */
    void pullBack(double[] gradient, double[] x) {
        if (isIdentity) {
            System.arraycopy(gradient, 0, x, 0, size);
            return;
        }
        for (int i : coefficients) {
            double pull = gain[i] * gradient[i];
            x[plus[i]] = pull;
            if (minus[i] < size) {
                x[minus[i]] -= pull;
            }
        }
        x[size] = 0;
    }

    /** Rewrites a row on the block's coefficients as one on its coordinates. */
    void toCoordinates(SparseRow row, SparseRow mapped) {
        mapped.clear();
        for (int entry = 0; entry < row.count(); entry++) {
            int i = row.column(entry);
            if (minus[i] < size) {
                mapped.add(minus[i], -gain[i] * row.value(entry));
            }
            if (plus[i] < size) {
                mapped.add(plus[i], gain[i] * row.value(entry));
            }
        }
    }

    /** Writes a curvature of the likelihood as a matrix on the coordinates. */
    void assemble(double[] curvature, double[] matrix) {
        Arrays.fill(matrix, 0);
        SparseRow mapped = new SparseRow();
        model.likelihood.curvatureRows(curvature, terms, (row, weight) -> {
            toCoordinates(row, mapped);
            addOuterProduct(mapped, weight, matrix);
        });
    }

    private void addOuterProduct(SparseRow row, double weight, double[] matrix) {
        for (int a = 0; a < row.count(); a++) {
            double weighted = weight * row.value(a);
            for (int b = 0; b <= a; b++) {
                matrix[place(row, a, b)] += multiplicity(row, a, b) * weighted * row.value(b);
            }
        }
    }

    /** Returns where the product of two entries of a row belongs in the matrix. */
    int place(SparseRow row, int a, int b) {
        return shape.index(Math.max(row.column(a), row.column(b)), Math.min(row.column(a), row.column(b)));
    }

    /** Two entries in one column, as a small cyclic basis has, meet on the diagonal in both orders. */
    static int multiplicity(SparseRow row, int a, int b) {
        return a != b && row.column(a) == row.column(b) ? 2 : 1;
    }

    /** Adds the prior precision at a state's hyperparameters and local weights. */
    void addPenalties(State state, double[] matrix) {
        for (int i = 0; i < terms.length; i++) {
            double[] weights = state.hyper.weights(terms[i]);
            for (int root = 0; root < weights.length; root++) {
                penalties[i][root].addTo(matrix, weights[root], state.omega(terms[i], root));
            }
        }
    }
}
