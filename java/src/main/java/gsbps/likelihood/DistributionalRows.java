package gsbps.likelihood;

import gsbps.family.Continuous;
import gsbps.family.RowBuffer;
import gsbps.model.Work;
import java.util.Arrays;
import java.util.Optional;

/** One chain's workspace in which some rows of a {@link DistributionalLikelihood} are evaluated. */
final class DistributionalRows {
    private static final int CHUNK = RowBuffer.CAPACITY;

    /** For curvatures: in units of a row's spread, or of a sampling scale. */
    private static final double STEP = 1e-2;

    /** By predictor and row: the values, which the caller fills in, and the derivatives by them. */
    final double[][] values;

    final double[][] scores;

    /** The rows' numbers, in rising order, which the caller fills in too. */
    final int[] numbers = new int[CHUNK];

    private final DistributionalLikelihood likelihood;
    private final Work work;
    private final RowBuffer buffer;
    private final Optional<CensoredRows> censored;
    private final double[] response = new double[CHUNK];
    private final double[] weights = new double[CHUNK];
    private final double[] ofRow;

    /** By predictor and row, the derivative of what the distribution takes by the predictor's value. */
    private final double[][] chain;

    private final double[] unmoved = new double[CHUNK];
    private final double[] steps = new double[CHUNK];
    private final double[] difference = new double[CHUNK];
    private int count;
    private int exact;

    DistributionalRows(DistributionalLikelihood likelihood, Work work) {
        this.likelihood = likelihood;
        this.work = work;
        values = new double[likelihood.designs.size()][CHUNK];
        scores = new double[values.length][CHUNK];
        chain = new double[values.length][CHUNK];
        Arrays.fill(chain[0], 1);
        buffer = new RowBuffer(likelihood.largestCount, likelihood.varies);
        ofRow = new double[likelihood.varies.length];
        censored = likelihood.distribution instanceof Continuous continuous
                ? Optional.of(new CensoredRows(continuous))
                : Optional.empty();
    }

    /** Takes the data of the first {@link #numbers}, and the parameters that no predictor gives. */
    void load(int rows, double[] constants) {
        count = rows;
        exact = 0;
        for (int i = 0; i < count; i++) {
            response[i] = likelihood.response[numbers[i]];
            weights[i] = likelihood.weights[numbers[i]];
            exact += numbers[i] < likelihood.exactRows ? 1 : 0;
        }
        buffer.select(response, weights, exact);
        int next = 0;
        for (int which = 0; which < ofRow.length; which++) {
            if (!likelihood.varies[which]) {
                Arrays.fill(buffer.parameter(which), 0, count, constants[next++]);
            }
        }
    }

    /** Writes the scores, which are 0 if the rows are impossible; see {@link gsbps.family.Distribution}. */
    double evaluate(boolean withValue) {
        double sum = transform() ? evaluateOwn(withValue, true) : Double.NEGATIVE_INFINITY;
        for (int predictor = 0; predictor < scores.length; predictor++) {
            double[] own = ownScore(predictor);
            double[] slope = chain[predictor];
            double[] score = scores[predictor];
            for (int i = 0; i < count; i++) {
                score[i] = own[i] * slope[i];
            }
            if (!Double.isFinite(sum)) {
                Arrays.fill(score, 0, count, 0);
            }
        }
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }

    /** Returns the log likelihood alone. */
    double value() {
        double sum = transform() ? evaluateOwn(true, false) : Double.NEGATIVE_INFINITY;
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }

    private boolean transform() {
        for (int predictor = 1; predictor < values.length; predictor++) {
            transformParameter(predictor, 0);
        }
        if (likelihood.link.isEmpty()) {
            System.arraycopy(values[0], 0, buffer.eta(), 0, count);
            return true;
        }
        System.arraycopy(values[0], 0, chain[0], 0, count);
        return likelihood.link.get().apply(chain[0], buffer.eta(), count);
    }

    private void transformParameter(int predictor, double shift) {
        int which = likelihood.predicted[predictor - 1];
        double[] free = chain[predictor];
        double[] value = values[predictor];
        for (int i = 0; i < count; i++) {
            free[i] = value[i] + shift;
        }
        likelihood.all.get(which).toNatural(free, buffer.parameter(which), count);
    }

    private double[] ownScore(int predictor) {
        return predictor == 0 ? buffer.score() : buffer.parameterScore(likelihood.predicted[predictor - 1]);
    }

    private double evaluateOwn(boolean withValue, boolean withScores) {
        work.addRows(count + 2 * (count - exact), true);
        double sum = likelihood.distribution.evaluateVarying(buffer, withValue);
        for (int i = exact; i < count; i++) {
            CensoredRows row = censored.orElseThrow();
            int at = numbers[i] - likelihood.exactRows;
            row.select(likelihood.lower[at], likelihood.upper[at], weights[i]);
            double eta = buffer.eta()[i];
            sum += withValue ? row.at(eta, parametersOf(i)) : 0;
            if (withScores) {
                buffer.score()[i] = row.score(eta, parametersOf(i));
                for (int which : likelihood.predicted) {
                    buffer.parameterScore(which)[i] = row.score(eta, ofRow, which);
                }
            }
        }
        return sum;
    }

    private double[] parametersOf(int row) {
        for (int which = 0; which < ofRow.length; which++) {
            ofRow[which] = buffer.parameter(which)[row];
        }
        return ofRow;
    }

    /**
     * Adds each predictor's curvatures, from differences of the scores. That of a changed link leaves out the link's
     * own bend, as Fisher's scoring does.
     *
     * @param stride the distance in the sum from a row of one predictor to that of the next
     */
    void addCurvature(double[] sum, int stride) {
        if (!transform()) {
            return;
        }
        System.arraycopy(buffer.eta(), 0, unmoved, 0, count);
        for (int i = 0; i < count; i++) {
            steps[i] = STEP / Math.sqrt(Math.max(1, likelihood.distribution.information(unmoved[i], parametersOf(i))));
        }
        for (int predictor = 0; predictor < values.length; predictor++) {
            Arrays.fill(difference, 0, count, 0);
            for (int side = -1; side <= 1; side += 2) {
                move(predictor, side);
                evaluateOwn(false, true);
                double[] own = ownScore(predictor);
                for (int i = 0; i < count; i++) {
                    double slope = chain[predictor][i];
                    difference[i] -= side * own[i] * slope * (predictor == 0 ? slope / steps[i] : 1 / STEP) / 2;
                }
            }
            move(predictor, 0);
            for (int i = 0; i < count; i++) {
                sum[predictor * stride + numbers[i]] += Double.isFinite(difference[i]) ? difference[i] : 0;
            }
        }
    }

    private void move(int predictor, int side) {
        if (predictor > 0) {
            transformParameter(predictor, side * STEP);
            return;
        }
        for (int i = 0; i < count; i++) {
            buffer.eta()[i] = unmoved[i] + side * steps[i];
        }
    }
}
