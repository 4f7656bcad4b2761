package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogTails;
import java.util.List;

/** A normal response with mean eta and variance sigma^2 / weight. */
public final class Gaussian implements Family, Continuous {
    @Override
    public Link link() {
        return Link.IDENTITY;
    }

    @Override
    public boolean supports(double y) {
        return true;
    }

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double precision = information(0, parameters);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double residual = rows.response[i] - rows.eta[i];
            double score = precision * rows.weights[i] * residual;
            rows.score[i] = score;
            sum += score * residual;
        }
        return -sum / 2;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        double[] sigma = rows.parameters[0];
        double[] bySigma = rows.parameterScores[0];
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double inverse = 1 / sigma[i];
            double z = (rows.response[i] - rows.eta[i]) * inverse;
            double square = rows.weights[i] * z * z;
            rows.score[i] = rows.weights[i] * z * inverse;
            bySigma[i] = (square - 1) * inverse;
            sum += square;
        }
        return withValue ? -sum / 2 - Kernels.sumOfLogs(sigma, rows.count) : 0;
    }

    @Override
    public double logTail(double y, double weight, double eta, double[] parameters, boolean above) {
        return LogTails.normal((above ? eta - y : y - eta) * Math.sqrt(weight) / parameters[0]);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        return weight * information(eta, parameters);
    }

    @Override
    public double start(double y, double weight) {
        return y;
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.sigma());
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        int rows = y.length;
        return parameters -> -rows * Kernels.log(parameters[0]);
    }

    @Override
    public double information(double eta, double[] parameters) {
        return 1 / (parameters[0] * parameters[0]);
    }
}
