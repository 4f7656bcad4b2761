package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.TweedieSeries;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An amount with mean mu = exp(eta) and variance phi mu^power / weight: a Poisson number of gamma amounts, so
 * that it can be exactly 0. The part of the log likelihood that depends on mu is minus
 * weight (y mu^(1 - power) / (power - 1) + mu^(2 - power) / (2 - power)) / phi.
 */
public final class Tweedie implements Family {
    /** Towards 1 the density turns into a comb, and towards 2 zeros become impossible. */
    private static final double MARGIN = 0.01;

    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public boolean supports(double y) {
        return y >= 0;
    }

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double power = parameters[1];
        double[] rising = rows.spare;
        double[] falling = rows.score;
        exponentiate(rows, 2 - power, rising);
        exponentiate(rows, 1 - power, falling);
        double ofRising = 0;
        double ofFalling = 0;
        for (int i = 0; i < rows.count; i++) {
            double precision = rows.weights[i] / parameters[0];
            double pull = rows.response[i] * falling[i];
            ofRising += precision * rising[i];
            ofFalling += precision * pull;
            rows.score[i] = precision * (pull - rising[i]);
        }
        return -ofRising / (2 - power) - ofFalling / (power - 1);
    }

    private static void exponentiate(RowBuffer rows, double multiple, double[] out) {
        for (int i = 0; i < rows.count; i++) {
            rows.scratch[i] = multiple * rows.eta[i];
        }
        Kernels.exp(rows.scratch, out, rows.count);
        for (int i = 0; rows.hasHugeCounts && i < rows.count; i++) {
            out[i] = Kernels.exp(rows.scratch[i]);
        }
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        TweedieSeries series = TweedieSeries.ofThread();
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double y = rows.response[i];
            double eta = rows.eta[i];
            double dispersion = rows.parameters[0][i] / rows.weights[i];
            double power = rows.parameters[1][i];
            double rising = Kernels.exp((2 - power) * eta) / (dispersion * (2 - power));
            double falling = y * Kernels.exp((1 - power) * eta) / (dispersion * (power - 1));
            double logY = Kernels.log(y);
            double rest = y > 0 ? series.logNormaliser(logY, dispersion, power) : 0;
            sum += rest - rising - falling;
            rows.score[i] = (power - 1) * falling - (2 - power) * rising;
            if (rows.varies[0]) {
                double ofRest = y > 0 ? -series.meanTerm() / (power - 1) : 0;
                rows.parameterScores[0][i] = (ofRest + rising + falling) / rows.parameters[0][i];
            }
            if (rows.varies[1]) {
                double ofRest = y > 0 ? series.slopeByPower(logY, power) : 0;
                rows.parameterScores[1][i] =
                        ofRest + rising * (eta - 1 / (2 - power)) + falling * (eta + 1 / (power - 1));
            }
        }
        return sum;
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double power = parameters[1];
        double falling = (power - 1) * y * Kernels.exp((1 - power) * eta);
        return weight / parameters[0] * (falling + (2 - power) * Kernels.exp((2 - power) * eta));
    }

    /** The response is scaled so that its positive values are about 1. */
    @Override
    public double start(double y, double weight) {
        return Math.log(y + 0.1);
    }

    @Override
    public double startWeight(double y, double weight) {
        return weight * Math.sqrt(y + 0.1);
    }

    /** The root of phi is half-Cauchy, which gives the same density as for a precision, and the power is uniform. */
    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.precision("phi", 1), new Parameter("power", 1 + MARGIN, 2 - MARGIN, 1.5, power -> 0));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        int[] rows = IntStream.range(0, y.length)
                .filter(row -> y[row] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> y[row]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] logY = Arrays.stream(rows).mapToDouble(row -> Math.log(y[row])).toArray();
        double[] logWeights =
                Arrays.stream(rows).mapToDouble(row -> Math.log(weights[row])).toArray();
        return parameters -> TweedieSeries.ofThread().sumOverRows(logY, logWeights, parameters[0], parameters[1]);
    }

    @Override
    public double information(double eta, double[] parameters) {
        return Math.exp((2 - parameters[1]) * eta) / parameters[0];
    }
}
