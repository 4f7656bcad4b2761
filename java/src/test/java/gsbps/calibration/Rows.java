package gsbps.calibration;

import gsbps.likelihood.RowLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.random.RandomGenerator;

/** Independent rows under a {@link Response}. A subclass changes what each row is given, or what is seen of it. */
class Rows implements Mechanism {
    final Response response;

    Rows(Response response) {
        this.response = response;
    }

    /** Returns the rows' linear predictors under the response's own link. */
    double[] etas(Given given) {
        return given.first();
    }

    double[] parametersOf(int row, Given given) {
        return given.parameters();
    }

    double logLikelihood(int row, double y, double eta, double[] parameters) {
        return response.logLikelihood(y, eta, response.weight(row), parameters);
    }

    @Override
    public double logLikelihood(double[] y, Given given) {
        double[] eta = etas(given);
        double sum = 0;
        for (int row = 0; row < y.length; row++) {
            sum += logLikelihood(row, y[row], eta[row], parametersOf(row, given));
        }
        return sum;
    }

    @Override
    public List<String> parameters() {
        return response.parameters;
    }

    @Override
    public double[] drawParameters(RandomGenerator random) {
        return response.drawParameters(random);
    }

    @Override
    public boolean hasSecondPredictor() {
        return false;
    }

    /** An impossible mean gives a NaN, which is not ordinary. Its likelihood is 0, so no posterior changes. */
    @Override
    public double[] draw(Given given, RandomGenerator random) {
        double[] eta = etas(given);
        double[] y = new double[Scenario.ROWS];
        Arrays.setAll(
                y,
                row -> Double.isNaN(eta[row])
                        ? Double.NaN
                        : response.draw(eta[row], response.weight(row), parametersOf(row, given), random));
        return y;
    }

    @Override
    public boolean isOrdinary(double[] y) {
        return Arrays.stream(y).noneMatch(Double::isNaN) && response.isOrdinary(y);
    }

    @Override
    public Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior) {
        return new RowLikelihood(response.describe(y), predictors, prior);
    }
}
