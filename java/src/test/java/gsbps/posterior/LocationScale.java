package gsbps.posterior;

import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.math.SparseRow;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.model.Work;
import gsbps.testing.Spec;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/** A few normal responses with a predictor for the mean and one for the log of the standard deviation. */
final class LocationScale implements Likelihood, Likelihood.Evaluator {
    private final double[] y;
    private final List<DesignMatrix> designs;

    LocationScale(double[] y, List<Predictor> predictors) {
        this.y = y;
        designs = DesignMatrix.of(predictors, Collections.nCopies(2, MathArrays.natural(y.length)));
    }

    @Override
    public List<DesignMatrix> designs() {
        return designs;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public double normaliser(double[] parameters) {
        return 0;
    }

    @Override
    public double information(double[] parameters) {
        return 1;
    }

    @Override
    public boolean isLogConcave() {
        return false;
    }

    @Override
    public int curvatureLength() {
        return 2 * y.length;
    }

    @Override
    public void curvatureRows(double[] curvature, int[] terms, WeightedRows sink) {
        for (int i = 0; i < curvature.length; i++) {
            SparseRow entries = new SparseRow();
            designs.get(i / y.length).append(i % y.length, terms, entries);
            sink.add(entries, curvature[i]);
        }
    }

    @Override
    public Evaluator newEvaluator(Work work) {
        return this;
    }

    @Override
    public double evaluate(double[] theta, double[] parameters, double[] gradient, boolean withValue) {
        double[] mean = predict(0, theta);
        double[] logSd = predict(1, theta);
        double[][] scores = new double[2][y.length];
        double sum = 0;
        for (int row = 0; row < y.length; row++) {
            double inverseSd = Kernels.exp(-logSd[row]);
            double z = (y[row] - mean[row]) * inverseSd;
            sum -= logSd[row] + z * z / 2;
            scores[0][row] = z * inverseSd;
            scores[1][row] = z * z - 1;
        }
        designs.get(0).addGradient(0, scores[0], gradient);
        designs.get(1).addGradient(0, scores[1], gradient);
        return sum;
    }

    private double[] predict(int predictor, double[] theta) {
        double[] eta = new double[y.length];
        designs.get(predictor).predict(0, theta, eta);
        return eta;
    }

    @Override
    public void addCurvature(double[] theta, double[] parameters, double[] sum) {
        double[] logSd = predict(1, theta);
        for (int row = 0; row < y.length; row++) {
            sum[row] += Math.exp(-2 * logSd[row]);
            sum[y.length + row] += 2;
        }
    }

    /** Adds nothing, so the coefficients start at 0. */
    @Override
    public void addRoughFit(double[] theta, double[] curvature, double[] slope) {}

    @Override
    public Conditionals newConditionals() {
        return new WholePasses();
    }

    private final class WholePasses implements Conditionals {
        private double[] point = {};
        private int selected;

        @Override
        public void moveTo(double[] theta) {
            point = theta.clone();
        }

        @Override
        public double given(double[] parameters) {
            return at(0);
        }

        @Override
        public void select(int coefficient, double[] parameters) {
            selected = coefficient;
        }

        @Override
        public double at(double step) {
            double[] moved = point.clone();
            moved[selected] += step;
            return evaluate(moved, Spec.NONE, new double[moved.length], true);
        }

        @Override
        public void take(double step) {
            point[selected] += step;
        }
    }
}
