package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.likelihood.DistributionalLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/** Rows under the distributional likelihood, perhaps with another link or a predictor for one parameter. */
class Distributional extends Rows {
    private static final double SPREAD = 1.5;

    private int predicted = -1;
    private String link = "";
    private double divisor;
    private DoubleUnaryOperator toOwnLink = eta -> eta;

    Distributional(Response response) {
        super(response);
    }

    /** Gives a parameter by the second predictor: a logarithm, or the log odds of its place between two limits. */
    Distributional predicting(String parameter) {
        predicted = response.parameters.indexOf(parameter);
        return this;
    }

    /** For a response whose own link is the logit. */
    Distributional cauchit() {
        CauchyDistribution cauchy = new CauchyDistribution(null, 0, 1 / SPREAD);
        link = "cauchit";
        divisor = 1;
        toOwnLink = eta -> Math.log(cauchy.cumulativeProbability(eta) / cauchy.cumulativeProbability(-eta));
        return this;
    }

    /** For one whose own link is the logarithm. The posterior has a wall where a predictor reaches 0. */
    Distributional squareRoot() {
        link = "sqrt";
        divisor = 2.5;
        toOwnLink = eta -> 2 * Math.log(SPREAD * eta) - Math.log(divisor);
        return this;
    }

    @Override
    double[] etas(Given given) {
        return Arrays.stream(given.first()).map(toOwnLink).toArray();
    }

    @Override
    double[] parametersOf(int row, Given given) {
        double[] all = new double[response.parameters.size()];
        for (int which = 0, next = 0; which < all.length; which++) {
            all[which] = which == predicted ? natural(given.second()[row]) : given.parameters()[next++];
        }
        return all;
    }

    private double natural(double free) {
        return switch (response.parameters.get(predicted)) {
            case "zi", "hu" -> 1 / (1 + Math.exp(-free));
            case "power" -> 1.01 + 0.98 / (1 + Math.exp(-free));
            case "df" -> 1 + Math.exp(free);
            default -> Math.exp(free);
        };
    }

    private IntStream constants() {
        return IntStream.range(0, response.parameters.size()).filter(which -> which != predicted);
    }

    @Override
    public List<String> parameters() {
        return constants().mapToObj(response.parameters::get).toList();
    }

    @Override
    public double[] drawParameters(RandomGenerator random) {
        double[] all = response.drawParameters(random);
        return constants().mapToDouble(which -> all[which]).toArray();
    }

    @Override
    public boolean hasSecondPredictor() {
        return predicted >= 0;
    }

    @Override
    public int secondIntercepts() {
        return hasSecondPredictor() ? 1 : 0;
    }

    Inputs describe(double[] y) {
        return response.describe(y);
    }

    @Override
    public Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior) {
        Inputs data = describe(y);
        if (hasSecondPredictor()) {
            data.put("predicted", predicted);
        }
        if (!link.isEmpty()) {
            data.put("link.name", link).put("link.spread", SPREAD).put("link.divisor", divisor);
        }
        return new DistributionalLikelihood(data, predictors, prior);
    }
}
