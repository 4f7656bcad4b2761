package gsbps.likelihood;

import gsbps.family.Distribution;
import gsbps.family.RowBuffer;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Work;
import gsbps.term.DataColumns;

/** One chain's passes over the data of a {@link DistributionalLikelihood}. */
final class DistributionalPasses implements Likelihood.Evaluator {
    private final DistributionalLikelihood likelihood;
    private final DesignMatrix[] designs;
    private final DistributionalRows rows;

    DistributionalPasses(DistributionalLikelihood likelihood, Work work) {
        this.likelihood = likelihood;
        designs = likelihood.designs.toArray(new DesignMatrix[0]);
        rows = new DistributionalRows(likelihood, work);
    }

    @Override
    public double evaluate(double[] theta, double[] parameters, double[] gradient, boolean withValue) {
        double sum = 0;
        for (int chunk = 0; chunk < designs[0].chunks(); chunk++) {
            load(chunk, theta, parameters);
            sum += rows.evaluate(withValue);
            for (int predictor = 0; predictor < designs.length; predictor++) {
                designs[predictor].addGradient(chunk, rows.scores[predictor], gradient);
            }
        }
        return sum;
    }

    @Override
    public void addCurvature(double[] theta, double[] parameters, double[] sum) {
        for (int chunk = 0; chunk < designs[0].chunks(); chunk++) {
            load(chunk, theta, parameters);
            rows.addCurvature(sum, designs[0].rows());
        }
    }

    private void load(int chunk, double[] theta, double[] parameters) {
        int first = designs[0].firstRow(chunk);
        int count = designs[0].firstRow(chunk + 1) - first;
        for (int i = 0; i < count; i++) {
            rows.numbers[i] = first + i;
        }
        rows.load(count, parameters);
        for (int predictor = 0; predictor < designs.length; predictor++) {
            designs[predictor].predict(chunk, theta, rows.values[predictor]);
        }
    }

    /** The first predictor is fitted to a transform of the response. The others stay where their offsets put them. */
    @Override
    public void addRoughFit(double[] theta, double[] curvature, double[] slope) {
        Distribution distribution = likelihood.distribution;
        double[] residuals = rows.values[0];
        double[] targets = new double[RowBuffer.CAPACITY];
        double[] stretch = DataColumns.filled(RowBuffer.CAPACITY, 1);
        for (int chunk = 0; chunk < designs[0].chunks(); chunk++) {
            int first = designs[0].firstRow(chunk);
            int count = designs[0].firstRow(chunk + 1) - first;
            for (int i = 0; i < count; i++) {
                double start = distribution.start(likelihood.response[first + i], likelihood.weights[first + i]);
                targets[i] = likelihood.link.isEmpty()
                        ? start
                        : likelihood.link.get().invert(start);
            }
            if (likelihood.link.isPresent()) {
                System.arraycopy(targets, 0, stretch, 0, count);
                likelihood.link.get().apply(stretch, residuals, count);
            }
            designs[0].predict(chunk, theta, residuals);
            for (int i = 0; i < count; i++) {
                double weight = distribution.startWeight(likelihood.response[first + i], likelihood.weights[first + i])
                        * stretch[i]
                        * stretch[i];
                boolean usable = Double.isFinite(weight * targets[i]);
                curvature[first + i] += usable ? weight : 0;
                residuals[i] = usable ? weight * (targets[i] - residuals[i]) : 0;
            }
            designs[0].addGradient(chunk, residuals, slope);
        }
        for (int i = designs[0].rows(); i < curvature.length; i++) {
            curvature[i] += 1;
        }
    }

    @Override
    public Likelihood.Conditionals newConditionals() {
        return new DistributionalConditionals(designs, rows);
    }
}
