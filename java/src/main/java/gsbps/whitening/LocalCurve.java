package gsbps.whitening;

import gsbps.math.BorderedBand;
import gsbps.math.Factorisation;
import gsbps.math.Kernels;
import gsbps.math.MatrixShape;
import gsbps.math.SparseRow;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Root;
import java.util.Arrays;

/**
 * The whitening of one small term given all others, such as the curve of one level of a factor. Its moves read only
 * its own rows, and its memory does not grow with the rest of the model.
 *
 * <p>The coordinates are the coefficients less a centre. A centred term leaves out the one of most weight, which the
 * others determine.
 */
public final class LocalCurve implements HeldCurve, ReferenceLearner.Pupil {
    private static final double[] NO_WEIGHTS = {};

    private final Posterior posterior;
    private final State state;
    private final Likelihood.Parts data;
    private final int term;
    private final int first;
    private final int size;

    /** The coefficient that is left out, or the size; and its change for a unit of each coordinate. */
    private final int pivot;

    private final double[] pivotSlopes;
    private final MatrixShape shape;
    private final Factorisation root;

    /** The likelihood's part for unit information and then each root's, with their gradients at the centre. */
    private final double[][] curvatures;

    private final double[][] slopes;
    private final double[] centre;
    private final double[] precision;
    private final double[] shift;
    private final double[] z;
    private final double[] work;
    private final double[] held;
    private final double[] tried;
    private double logDensity;
    private double triedLogDensity;
    private double triedValue;

    /** The term must have one lambda and no other hyperparameter or local weight. */
    public LocalCurve(int term, Posterior posterior, State state, Likelihood.Parts data) {
        this.term = term;
        this.posterior = posterior;
        this.state = state;
        this.data = data;
        Model model = posterior.model;
        first = model.layout.first(term);
        size = model.term(term).dimension();
        double[] centring = model.term(term).centring();
        int heaviest = 0;
        for (int j = 1; j < centring.length; j++) {
            heaviest = centring[j] > centring[heaviest] ? j : heaviest;
        }
        pivot = model.term(term).isCentred() ? heaviest : size;
        pivotSlopes = new double[size];
        for (int i = 0; centring.length > 0 && i < size; i++) {
            pivotSlopes[i] = -centring[coefficientOf(i)] / centring[pivot];
        }
        shape = new BorderedBand(0, size);
        root = shape.newFactorisation();
        curvatures = new double[1 + model.roots(term).length][shape.length()];
        slopes = new double[curvatures.length][size];
        centre = new double[model.layout.size(term)];
        held = centre.clone();
        tried = centre.clone();
        precision = new double[shape.length()];
        shift = new double[size];
        z = new double[size];
        work = new double[size];
    }

    @Override
    public void set(double[] curvature, double[] newCentre, double[] gradient) {
        System.arraycopy(newCentre, first, centre, 0, centre.length);
        for (int part = 0; part < curvatures.length; part++) {
            Arrays.fill(curvatures[part], 0);
            Arrays.fill(slopes[part], 0);
        }
        posterior.model.likelihood.curvatureRows(curvature, new int[] {term}, (row, weight) -> add(0, row, weight, 0));
        SparseRow entries = new SparseRow();
        for (int j = 0; j < centre.length; j++) {
            entries.add(first + j, gradient[first + j]);
        }
        add(0, entries, 0, 1);
        Root[] roots = posterior.model.roots(term);
        for (int part = 1; part <= roots.length; part++) {
            for (int row = 0; row < roots[part - 1].rows(); row++) {
                entries.clear();
                roots[part - 1].append(row, first, entries);
                add(part, entries, 1, -roots[part - 1].times(row, newCentre, first));
            }
        }
    }

    /** Adds multiples of a row's outer product and of the row itself, both by coordinate. */
    private void add(int part, SparseRow row, double curvature, double slope) {
        if (row.count() == 0) {
            return;
        }
        Arrays.fill(work, 0);
        for (int entry = 0; entry < row.count(); entry++) {
            int j = row.column(entry) - first;
            if (j == pivot) {
                Kernels.addScaled(row.value(entry), pivotSlopes, work, size);
            } else {
                work[j < pivot ? j : j - 1] += row.value(entry);
            }
        }
        Kernels.addScaled(slope, work, slopes[part], size);
        for (int a = 0; a < size; a++) {
            for (int b = 0; work[a] != 0 && b <= a; b++) {
                curvatures[part][shape.index(a, b)] += curvature * work[a] * work[b];
            }
        }
    }

    /** Brings z and the log density up to date. The {@link Likelihood.Parts} must be so already. */
    public void locate() {
        System.arraycopy(state.theta, first, held, 0, held.length);
        build();
        for (int i = 0; i < size; i++) {
            z[i] = held[coefficientOf(i)] - centre[coefficientOf(i)];
        }
        root.multiplyTransposed(z);
        Kernels.addScaled(-1, shift, z, size);
        logDensity = evaluate();
    }

    @Override
    public double logDensity() {
        return logDensity;
    }

    @Override
    public double tryHyperparameter(int which, double value) {
        if (!state.hyper.allows(which, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        double current = state.hyper.free[which];
        state.hyper.set(which, value);
        build();
        place();
        System.arraycopy(tried, 0, state.theta, first, tried.length);
        boolean isTame = Kernels.sumOfSquares(tried, tried.length) < Posterior.DIVERGENCE;
        triedLogDensity = isTame ? evaluate() : Double.NEGATIVE_INFINITY;
        triedValue = value;
        System.arraycopy(held, 0, state.theta, first, held.length);
        state.hyper.set(which, current);
        return triedLogDensity;
    }

    /** The state's own log density and gradient are out of date after this. */
    @Override
    public void acceptHyperparameter() {
        state.hyper.set(posterior.model.layout.firstHyperparameter(term), triedValue);
        System.arraycopy(tried, 0, held, 0, held.length);
        System.arraycopy(tried, 0, state.theta, first, tried.length);
        data.take(term, state.theta);
        logDensity = triedLogDensity;
    }

    private void build() {
        Arrays.fill(precision, 0);
        Arrays.fill(shift, 0);
        for (int part = 0; part < curvatures.length; part++) {
            double weight = part == 0 ? state.hyper.information() : state.hyper.weights(term)[part - 1];
            Kernels.addScaled(weight, curvatures[part], precision, precision.length);
            Kernels.addScaled(weight, slopes[part], shift, size);
        }
        root.factorise(precision);
        root.solve(shift);
        posterior.work.addFactorisation(shape, shape.factorisationCost());
        posterior.work.addSolve(shape);
    }

    private void place() {
        for (int i = 0; i < size; i++) {
            work[i] = shift[i] + z[i];
        }
        root.solveTransposed(work);
        System.arraycopy(centre, 0, tried, 0, centre.length);
        for (int i = 0; i < size; i++) {
            tried[coefficientOf(i)] += work[i];
        }
        if (pivot < tried.length) {
            tried[pivot] += Kernels.dot(pivotSlopes, 0, work, 0, size);
        }
    }

    private double evaluate() {
        double sum = data.at(term, state.theta, state.hyper.parameters()) + state.hyper.logDensity();
        Root[] roots = posterior.model.roots(term);
        for (int i = 0; i < roots.length; i++) {
            sum -= state.hyper.weights(term)[i] * roots[i].energy(state.theta, first, NO_WEIGHTS) / 2;
        }
        return sum - root.logDeterminant();
    }

    private int coefficientOf(int coordinate) {
        return coordinate < pivot ? coordinate : coordinate + 1;
    }
}
