package gsbps.likelihood;

import gsbps.family.Family;
import gsbps.family.Normaliser;
import gsbps.family.Parameter;
import gsbps.family.RowBuffer;
import gsbps.input.Inputs;
import gsbps.math.Cancellation;
import gsbps.math.Require;
import gsbps.math.RowSum;
import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.model.Work;
import gsbps.term.DataColumns;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.List;

/**
 * The composite link of Eilers (2007): observation i has the mean exp(zeta[i]) times the sum over t of
 * C[i, t] exp(eta[t]), under a {@link Family} with a log link. The first predictor is eta, on latent rows such as
 * days of infection. The second is zeta, on outer rows such as weekdays, of which an observation has one or none.
 *
 * <p>A curvature is each observation's weight, followed by exp(eta). It leaves out the part of the second
 * derivative whose expectation is 0.
 */
public final class CompositeLikelihood implements Likelihood {
    /** A sum stops here, so that its logarithm and its inverse stay finite. */
    static final double SMALLEST_SUM = 1e-200;

    /** Undoing a convolution amplifies noise, so a start trusts no observation more than this. */
    private static final double LARGEST_START_WEIGHT = 10;

    final Family family;
    final double[] response;
    final double[] weights;
    final SparseMatrix composition;
    final DesignMatrix latent;
    final DesignMatrix outer;

    /** By observation, its row of the outer design, or -1 for none. */
    final int[] outerRows;

    final double largestCount;

    private final List<Parameter> parameters;
    private final Normaliser normaliser;
    private final double typicalLink;

    /** Reads {@link Observations} of positive weight, the matrix {@code composition} and {@code outer_rows}. */
    public CompositeLikelihood(Inputs inputs, List<Predictor> predictors, Prior prior) {
        Require.length("the predictors", predictors.size(), 2);
        Observations data = Observations.of(inputs);
        int[] rows = data.informativeRows();
        Require.length("the observations of positive weight", rows.length, data.response.length);
        family = data.family();
        response = data.response;
        weights = DataColumns.selectOr(data.weights, rows, 1);
        parameters = family.parameters(prior.rhoShape(), prior.rhoRate());
        normaliser = family.normaliser(response, weights);
        composition = inputs.matrix("composition", predictors.get(0).rows());
        for (double weight : composition.values) {
            Require.positive("A weight of the composition", weight);
        }
        outerRows = inputs.integers("outer_rows", -1, predictors.get(1).rows());
        Require.length("the composition's rows", composition.rows(), rows.length);
        Require.length("the outer rows", outerRows.length, rows.length);
        List<DesignMatrix> designs =
                DesignMatrix.of(predictors, List.of(allRows(predictors.get(0)), allRows(predictors.get(1))));
        latent = designs.get(0);
        outer = designs.get(1);
        double largest = 0;
        double typical = 0;
        for (int row : rows) {
            largest = Math.max(largest, RowBuffer.countOf(response[row], weights[row]));
            typical += family.start(response[row], weights[row]) / rows.length;
        }
        largestCount = largest;
        typicalLink = typical;
    }

    private static int[] allRows(Predictor predictor) {
        int[] rows = new int[predictor.rows()];
        Arrays.setAll(rows, row -> row);
        return rows;
    }

    @Override
    public List<DesignMatrix> designs() {
        return List.of(latent, outer);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public double normaliser(double[] values) {
        return normaliser.at(values);
    }

    @Override
    public double information(double[] values) {
        return family.information(typicalLink, values);
    }

    /** The logarithm of a sum of exponentials is convex, and a count multiplies it. */
    @Override
    public boolean isLogConcave() {
        return false;
    }

    @Override
    public boolean hasHeavyTails() {
        return !family.isLogConcave();
    }

    @Override
    public boolean mixesRows() {
        return true;
    }

    @Override
    public int curvatureLength() {
        return response.length + latent.rows();
    }

    /** An observation's row is the mean of its latent rows, weighted by their shares in it, with its outer row. */
    @Override
    public void curvatureRows(double[] curvature, int[] terms, WeightedRows sink) {
        SparseMatrix design = SparseMatrix.of(latent.rows(), (row, entries) -> latent.append(row, terms, entries));
        RowSum sum = new RowSum(latent.columns.rows());
        SparseRow entries = new SparseRow();
        for (int i = 0; i < response.length; i++) {
            Cancellation.check();
            double total = Math.max(composition.dot(i, curvature, response.length), SMALLEST_SUM);
            for (int at = composition.starts[i]; at < composition.starts[i + 1]; at++) {
                int row = composition.columns[at];
                sum.add(design, row, composition.values[at] * curvature[response.length + row] / total);
            }
            sum.moveTo(entries);
            if (outerRows[i] >= 0) {
                outer.append(outerRows[i], terms, entries);
            }
            sink.add(entries, Math.max(0, curvature[i]));
        }
    }

    @Override
    public Evaluator newEvaluator(Work work) {
        return new Passes(work);
    }

    private final class Passes implements Evaluator {
        private final Work work;
        private final CompositeMeans means;

        Passes(Work work) {
            this.work = work;
            means = new CompositeMeans(CompositeLikelihood.this, work);
        }

        @Override
        public double evaluate(double[] theta, double[] values, double[] gradient, boolean withValue) {
            means.moveTo(theta);
            double value = means.logLikelihood(0, response.length, values, withValue);
            means.addGradient(gradient);
            return value;
        }

        @Override
        public void addCurvature(double[] theta, double[] values, double[] sum) {
            means.moveTo(theta);
            for (int i = 0; i < response.length; i++) {
                sum[i] += family.curvature(response[i], weights[i], means.link(i), values);
            }
            addLatentMeans(sum);
        }

        /** A Gauss-Newton step towards the transformed response. */
        @Override
        public void addRoughFit(double[] theta, double[] curvature, double[] slope) {
            means.moveTo(theta);
            for (int i = 0; i < response.length; i++) {
                double weight = Math.min(family.startWeight(response[i], weights[i]), LARGEST_START_WEIGHT);
                curvature[i] += weight;
                means.scores[i] = weight * (family.start(response[i], weights[i]) - means.link(i));
            }
            addLatentMeans(curvature);
            means.addGradient(slope);
        }

        private void addLatentMeans(double[] curvature) {
            for (int row = 0; row < means.latentMeans.length; row++) {
                curvature[response.length + row] += means.latentMeans[row];
            }
        }

        @Override
        public Conditionals newConditionals() {
            return new CompositeConditionals(
                    CompositeLikelihood.this, new CompositeMeans(CompositeLikelihood.this, work));
        }
    }
}
