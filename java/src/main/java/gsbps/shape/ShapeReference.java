package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Root;
import gsbps.term.Shape;
import java.util.Arrays;

/**
 * A likeness of the log posterior in one shaped term's latent differences u, whose kept part is w:
 * slope' w - w' curvature w / 2 - u' penalty u / 2. As w changes, the term's companions follow along their
 * regression on it. That is a shear, with no Jacobian, and it leaves w nearly its marginal posterior. The
 * likeness shapes proposals only.
 */
public final class ShapeReference {
    final Posterior posterior;
    final State state;
    final Shape shape;
    final int term;
    final int size;

    /** For the state's hyperparameters at the last {@link #catchUp}. */
    final double[] slope;

    final double[][] curvature;

    /** The sum of the signed differences at the centre. */
    double typicalRise;

    private final Model model;
    private final int first;
    private final Directions directions;
    private final int companions;

    /** By direction, for unit information: the log likelihood's slope where all are 0, and its curvature. */
    private final double[] dataSlope;

    private final double[][] dataCurvature;

    /** By root of the term's prior. */
    private final double[][][] penalties;

    /** By difference, how far each companion follows it. */
    private final double[][] regression;

    private final double[][] companionPrecision;
    private final DenseFactor companionFactor;
    private final double[] amounts;
    private final double[] kept;
    private final double[] keptBefore;

    /** By coefficient; 0 between uses. */
    private final double[] vector;

    private final double[] pull;

    /** Creates a flat likeness. */
    public ShapeReference(int term, Posterior posterior, State state) {
        this.term = term;
        this.posterior = posterior;
        this.state = state;
        model = posterior.model;
        shape = model.term(term).shape().orElseThrow();
        first = model.layout.first(term);
        size = shape.size;
        directions = new Directions(model, term, shape);
        companions = directions.owners.length - size;
        slope = new double[size];
        curvature = new double[size][size];
        dataSlope = new double[size + companions];
        dataCurvature = new double[size + companions][size + companions];
        regression = new double[size][companions];
        companionPrecision = new double[companions][companions];
        companionFactor = new DenseFactor(companions, posterior.work);
        amounts = new double[companions];
        kept = new double[size];
        keptBefore = new double[size];
        vector = new double[state.theta.length];
        pull = new double[vector.length];
        penalties = Arrays.stream(model.roots(term)).map(this::onEdges).toArray(double[][][]::new);
    }

    private double[][] onEdges(Root root) {
        double[][] penalty = new double[size][size];
        for (int j = 0; j < size; j++) {
            double[] product = new double[size + 1];
            root.evaluate(shape.edge(j), 0, new double[0], -1, product);
            Arrays.setAll(penalty[j], i -> Kernels.dot(shape.edge(i), 0, product, 0, size + 1));
        }
        return penalty;
    }

    /** Takes the likelihood's curvature, and its gradient at a centre that has the shape, both for unit information. */
    public void set(double[] rowCurvatures, double[] centre, double[] gradient) {
        double[][] pulls = directions.pull(rowCurvatures);
        for (int i = 0; i < pulls.length; i++) {
            double[] own = pulls[i];
            Arrays.setAll(dataCurvature[i], j -> directions.rows.dot(j, own, 0));
            dataSlope[i] = directions.rows.dot(i, gradient, 0) + Kernels.dot(own, 0, centre, 0, own.length);
        }
        shape.read(centre, first, kept);
        typicalRise = Kernels.sum(kept, 0, shape.signed);
    }

    /** Adapts the likeness to the state's hyperparameters. The term's own play no part. */
    void catchUp() {
        double information = state.hyper.information();
        for (int i = 0; i < companions; i++) {
            setCompanionRow(i, information);
        }
        companionFactor.factorise(companionPrecision);
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < companions; i++) {
                regression[j][i] = -information * dataCurvature[j][size + i];
            }
            companionFactor.solve(regression[j]);
            slope[j] = information * (dataSlope[j] + Kernels.dot(regression[j], 0, dataSlope, size, companions));
            for (int i = 0; i <= j; i++) {
                double explained = Kernels.dot(regression[j], 0, dataCurvature[i], size, companions);
                curvature[j][i] = information * (dataCurvature[j][i] + explained);
                curvature[i][j] = curvature[j][i];
            }
        }
    }

    private void setCompanionRow(int row, double information) {
        int owner = directions.owners[size + row];
        directions.rows.addTo(size + row, 1, vector, 0);
        state.penalty(owner, vector, pull);
        for (int i = 0; i <= row; i++) {
            companionPrecision[row][i] =
                    information * dataCurvature[size + row][size + i] - directions.rows.dot(size + i, pull, 0);
        }
        Arrays.fill(vector, model.layout.first(owner), model.layout.first(owner + 1), 0);
        Arrays.fill(pull, model.layout.first(owner), model.layout.first(owner + 1), 0);
    }

    /** Writes the prior precision of the latent differences. */
    void penalty(Hyperparameters hyper, double[][] precision) {
        double[] weights = hyper.weights(term);
        for (int j = 0; j < size; j++) {
            Arrays.fill(precision[j], 0);
            for (int root = 0; root < weights.length; root++) {
                Kernels.addScaled(weights[root], penalties[root][j], precision[j], size);
            }
        }
    }

    /** Returns the likeness at some latent differences and hyperparameters. */
    double logDensity(double[] latent, Hyperparameters hyper) {
        if (!shape.allows(latent)) {
            return Double.NEGATIVE_INFINITY;
        }
        shape.rectify(latent, kept);
        double sum = hyper.logDensity() + Kernels.dot(slope, 0, kept, 0, size) - quadratic(curvature, kept) / 2;
        for (int root = 0; root < penalties.length; root++) {
            sum -= hyper.weights(term)[root] * quadratic(penalties[root], latent) / 2;
        }
        return sum;
    }

    static double quadratic(double[][] matrix, double[] x) {
        double sum = 0;
        for (int j = 0; j < x.length; j++) {
            sum += x[j] * Kernels.dot(matrix[j], 0, x, 0, x.length);
        }
        return sum;
    }

    /** Writes a state's latent differences. */
    void locate(State at, double[] latent) {
        shape.read(at.theta, first, latent);
    }

    /** Gives a candidate the state's coefficients, moved to some latent differences. */
    void place(double[] latent, State candidate) {
        locate(state, keptBefore);
        shape.rectify(keptBefore, keptBefore);
        shape.rectify(latent, kept);
        Arrays.fill(amounts, 0);
        for (int j = 0; j < size; j++) {
            Kernels.addScaled(kept[j] - keptBefore[j], regression[j], amounts, companions);
        }
        System.arraycopy(state.theta, 0, candidate.theta, 0, vector.length);
        for (int i = 0; i < companions; i++) {
            directions.rows.addTo(size + i, amounts[i], candidate.theta, 0);
        }
        shape.write(latent, candidate.theta, first);
    }

    /** Writes what the likeness misses of the gradient by the latent differences, given their prior precision. */
    void remainder(State at, double[] latent, double[][] penalty, double[] force) {
        shape.rectify(latent, kept);
        for (int i = 0; i < companions; i++) {
            amounts[i] = directions.rows.dot(size + i, at.gradient, 0);
        }
        for (int j = 0; j < size; j++) {
            // A state's gradient is the likelihood's by the curve plus the prior's by the latent coefficients.
            double actual = directions.rows.dot(j, at.gradient, 0)
                    + Kernels.dot(penalty[j], 0, latent, 0, size)
                    + Kernels.dot(regression[j], 0, amounts, 0, companions);
            double expected = slope[j] - Kernels.dot(curvature[j], 0, kept, 0, size);
            force[j] = shape.keeps(j, latent[j]) ? actual - expected : 0;
        }
    }
}
