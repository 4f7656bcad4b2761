package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Root;
import gsbps.term.Shape;
import gsbps.whitening.ReferenceLearner;
import java.util.Arrays;

/**
 * A likeness of the log posterior in one shaped term's latent differences u, whose kept part is w:
 * slope' w - w' curvature w / 2 - u' penalty u / 2. As w changes, the term's {@link Companions} follow along their
 * regression on it. That is a shear, with no Jacobian, and it leaves w nearly its marginal posterior. The
 * likeness shapes proposals only.
 */
public final class ShapeReference implements ReferenceLearner.Pupil {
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

    private final int first;
    private final Companions companions;

    /** By root of the term's prior. */
    private final double[][][] penalties;

    private final double[] kept;
    private final double[] keptBefore;

    /** Creates a flat likeness. */
    public ShapeReference(int term, Posterior posterior, State state) {
        this.term = term;
        this.posterior = posterior;
        this.state = state;
        Model model = posterior.model;
        shape = model.term(term).shape().orElseThrow();
        first = model.layout.first(term);
        size = shape.size;
        companions = new Companions(term, shape, posterior);
        slope = new double[size];
        curvature = new double[size][size];
        kept = new double[size];
        keptBefore = new double[size];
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

    /** The centre must have the shape. */
    @Override
    public void set(double[] rowCurvatures, double[] centre, double[] gradient) {
        companions.set(rowCurvatures, centre, gradient);
        shape.read(centre, first, kept);
        typicalRise = Kernels.sum(kept, 0, shape.signed);
    }

    /** Adapts the likeness to the state's hyperparameters. The term's own play no part. */
    void catchUp() {
        double information = state.hyper.information();
        companions.catchUp(state);
        for (int j = 0; j < size; j++) {
            slope[j] = information * companions.along(j, companions.slope);
            for (int i = 0; i <= j; i++) {
                curvature[j][i] = information * companions.along(j, companions.pulls[i]);
                curvature[i][j] = curvature[j][i];
            }
        }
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
        System.arraycopy(state.theta, 0, candidate.theta, 0, state.theta.length);
        for (int j = 0; j < size; j++) {
            Kernels.addScaled(kept[j] - keptBefore[j], companions.regression[j], candidate.theta, state.theta.length);
        }
        shape.write(latent, candidate.theta, first);
    }

    /** Writes what the likeness misses of the gradient by the latent differences, given their prior precision. */
    void remainder(State at, double[] latent, double[][] penalty, double[] force) {
        shape.rectify(latent, kept);
        for (int j = 0; j < size; j++) {
            // A state's gradient is the likelihood's by the curve plus the prior's by the latent coefficients.
            double actual = companions.along(j, at.gradient) + Kernels.dot(penalty[j], 0, latent, 0, size);
            double expected = slope[j] - Kernels.dot(curvature[j], 0, kept, 0, size);
            force[j] = shape.keeps(j, latent[j]) ? actual - expected : 0;
        }
    }
}
