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
 * days of infection. The second is zeta, on the observations; it holds for some of them and is 0 for the rest.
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

    /** By row of the outer design, its observation. */
    final int[] scaled;

    final double largestCount;

    private final List<Parameter> parameters;
    private final Normaliser normaliser;
    private final double typicalLink;

    /**
     * Reads the {@link Observations}, whose weights must be positive; C by rows, as the {@code lengths} of the rows,
     * their {@code columns} and their {@code values}; and the observations that are {@code scaled}. All count from 0.
     */
    public CompositeLikelihood(Inputs inputs, List<Predictor> predictors, Prior prior) {
        Require.length("the predictors", predictors.size(), 2);
        Observations data = Observations.of(inputs);
        int[] rows = data.informativeRows();
        Require.length("the observations of positive weight", rows.length, data.response.length);
        predictors.get(1).requireRows(rows.length);
        family = data.family;
        response = data.response;
        weights = DataColumns.selectOr(data.weights, rows, 1);
        parameters = family.parameters(prior.rhoShape(), prior.rhoRate());
        normaliser = family.normaliser(response, weights);
        int[] latentRows = new int[predictors.get(0).rows()];
        Arrays.setAll(latentRows, row -> row);
        composition = readComposition(inputs, rows.length, latentRows.length);
        scaled = indices("A scaled observation", inputs.array("scaled"), rows.length);
        List<DesignMatrix> designs = DesignMatrix.of(predictors, List.of(latentRows, scaled));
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

    private static SparseMatrix readComposition(Inputs inputs, int rows, int latentRows) {
        int[] columns = indices("A column of the composition", inputs.array("columns"), latentRows);
        double[] values = inputs.array("values");
        double[] lengths = inputs.array("lengths");
        Require.length("the composition's rows", lengths.length, rows);
        int[] starts = new int[rows + 1];
        for (int row = 0; row < rows; row++) {
            starts[row + 1] =
                    starts[row] + Require.atLeast("The entries in a row of the composition", (int) lengths[row], 1);
        }
        Require.length("the composition's columns", columns.length, starts[rows]);
        Require.length("the composition's values", values.length, starts[rows]);
        return SparseMatrix.of(rows, (row, entries) -> {
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                entries.add(columns[at], Require.positive("A value of the composition", values[at]));
            }
        });
    }

    private static int[] indices(String name, double[] values, int count) {
        int[] indices = new int[values.length];
        for (int i = 0; i < indices.length; i++) {
            Require.that(values[i] >= 0 && values[i] < count, name, "numbered from 0, below " + count, values[i]);
            indices[i] = (int) values[i];
        }
        return indices;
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
        int[] outerRows = new int[response.length];
        Arrays.fill(outerRows, -1);
        for (int row = 0; row < scaled.length; row++) {
            outerRows[scaled[row]] = row;
        }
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
