package gsbps.likelihood;

import gsbps.family.Family;
import gsbps.family.Normaliser;
import gsbps.family.Parameter;
import gsbps.family.RowBuffer;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.model.Work;
import gsbps.term.DataColumns;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Independent rows, each with one response and one linear predictor, under a {@link Family}. */
public final class RowLikelihood implements Likelihood {
    final Family family;
    final DesignMatrix design;

    /** By chunk of the design. */
    final double[][] responses;

    final double[][] weights;

    private final List<Parameter> parameters;
    private final Normaliser normaliser;
    private double largestCount;
    private double typicalEta;

    /** Reads the {@link Observations}. */
    public RowLikelihood(Inputs inputs, List<Predictor> predictors, Prior prior) {
        this(Observations.of(inputs), predictors, prior);
    }

    private RowLikelihood(Observations data, List<Predictor> predictors, Prior prior) {
        Require.length("the predictors", predictors.size(), 1);
        predictors.get(0).requireRows(data.response.length);
        family = data.family();
        parameters = family.parameters(prior.rhoShape(), prior.rhoRate());
        int[] informative = data.informativeRows();
        normaliser = family.normaliser(
                DataColumns.select(data.response, informative), DataColumns.selectOr(data.weights, informative, 1));
        PooledRows pooled = new PooledRows(data, informative, predictors.get(0).covariates());
        design = DesignMatrix.of(predictors, List.of(Arrays.copyOf(pooled.sources, pooled.count)))
                .get(0);
        responses = new double[design.chunks()][];
        weights = new double[design.chunks()][];
        for (int chunk = 0; chunk < responses.length; chunk++) {
            int from = design.firstRow(chunk);
            int to = design.firstRow(chunk + 1);
            responses[chunk] = Arrays.copyOfRange(pooled.response, from, to);
            weights[chunk] = DataColumns.shareIfConstant(Arrays.copyOfRange(pooled.weights, from, to));
        }
        for (int row = 0; row < pooled.count; row++) {
            largestCount = Math.max(largestCount, RowBuffer.countOf(pooled.response[row], pooled.weights[row]));
            typicalEta += family.start(pooled.response[row], pooled.weights[row]) / pooled.count;
        }
    }

    /** Returns the model of some observations. */
    public static Model model(Observations data, Predictor predictor, Prior prior) {
        return new Model(new RowLikelihood(data, List.of(predictor), prior), prior);
    }

    @Override
    public List<DesignMatrix> designs() {
        return List.of(design);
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
        return family.information(typicalEta, values);
    }

    @Override
    public boolean isLogConcave() {
        return family.isLogConcave();
    }

    @Override
    public int curvatureLength() {
        return design.rows();
    }

    @Override
    public void curvatureRows(double[] curvature, int[] terms, WeightedRows sink) {
        design.giveRows(terms, row -> Math.max(0, curvature[row]), sink);
    }

    @Override
    public Evaluator newEvaluator(Work work) {
        return new Passes(work);
    }

    private final class Passes implements Evaluator {
        private final RowBuffer buffer = new RowBuffer(largestCount);
        private final Work work;

        Passes(Work work) {
            this.work = work;
        }

        @Override
        public double evaluate(double[] theta, double[] values, double[] gradient, boolean withValue) {
            work.addRows(design.rows(), buffer.hasHugeCounts);
            double sum = 0;
            for (int chunk = 0; chunk < responses.length; chunk++) {
                design.predict(chunk, theta, buffer.eta());
                buffer.select(responses[chunk], weights[chunk], responses[chunk].length);
                sum += family.evaluate(buffer, values, withValue);
                design.addGradient(chunk, buffer.score(), gradient);
            }
            return sum;
        }

        @Override
        public void addCurvature(double[] theta, double[] values, double[] sum) {
            double[] eta = buffer.eta();
            for (int chunk = 0; chunk < responses.length; chunk++) {
                design.predict(chunk, theta, eta);
                double[] y = responses[chunk];
                int first = design.firstRow(chunk);
                for (int i = 0; i < y.length; i++) {
                    sum[first + i] += family.curvature(y[i], weights[chunk][i], eta[i], values);
                }
            }
        }

        /** The paper's: a weighted fit to a transform of the response, such as log(y + 1). */
        @Override
        public void addRoughFit(double[] theta, double[] curvature, double[] slope) {
            double[] residuals = buffer.eta();
            for (int chunk = 0; chunk < responses.length; chunk++) {
                design.predict(chunk, theta, residuals);
                double[] y = responses[chunk];
                for (int i = 0; i < y.length; i++) {
                    double weight = family.startWeight(y[i], weights[chunk][i]);
                    curvature[design.firstRow(chunk) + i] += weight;
                    residuals[i] = weight * (family.start(y[i], weights[chunk][i]) - residuals[i]);
                }
                design.addGradient(chunk, residuals, slope);
            }
        }

        @Override
        public Conditionals newConditionals() {
            return new RowConditionals(RowLikelihood.this, buffer, work);
        }

        @Override
        public Optional<Parts> newParts(int[] terms) {
            return Optional.of(new RowParts(RowLikelihood.this, terms, buffer, work));
        }
    }
}
