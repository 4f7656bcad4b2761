package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import gsbps.math.LogTails;
import java.util.List;

/**
 * A Student t response with centre eta, scale sigma / sqrt(weight) and df degrees of freedom. The
 * prior of df is Gamma(2, rate 0.1), cut off below 1 so that the response has a mean.
 */
public final class Student implements Family, Continuous {
    /** A standardised response beyond this is an outlier, and must not drag the start along. */
    private static final double FURTHEST_START = 20;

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
        double df = parameters[1];
        double inverseSpread = 1 / (df * parameters[0] * parameters[0]);
        double[] stretch = rows.scratch;
        for (int i = 0; i < rows.count; i++) {
            double residual = rows.response[i] - rows.eta[i];
            double pull = rows.weights[i] * inverseSpread * residual;
            stretch[i] = 1 + pull * residual;
            rows.score[i] = (df + 1) * pull / stretch[i];
        }
        double sum = 0;
        for (int i = 0; withValue && i < rows.count; i++) {
            sum += Kernels.log(stretch[i]);
        }
        return -(df + 1) / 2 * sum;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        double sum = 0;
        double lastDf = Double.NaN;
        double constant = 0;
        for (int i = 0; i < rows.count; i++) {
            double sigma = rows.parameters[0][i];
            double df = rows.parameters[1][i];
            double residual = rows.response[i] - rows.eta[i];
            double pull = rows.weights[i] * residual / (df * sigma * sigma);
            double score = (df + 1) * pull / (1 + pull * residual);
            rows.score[i] = score;
            rows.parameterScores[0][i] = (score * residual - 1) / sigma;
            double logStretch = withValue || rows.varies[1] ? Kernels.log1p(pull * residual) : 0;
            if (rows.varies[1]) {
                rows.parameterScores[1][i] =
                        (LogGamma.riseSlope(df / 2, 0.5) - logStretch + (score * residual - 1) / df) / 2;
            }
            if (withValue && df != lastDf) {
                lastDf = df;
                constant = LogGamma.rise(df / 2, 0.5) - Kernels.log(df) / 2;
            }
            sum += constant - (df + 1) / 2 * logStretch;
        }
        return withValue ? sum - Kernels.sumOfLogs(rows.parameters[0], rows.count) : 0;
    }

    @Override
    public double logTail(double y, double weight, double eta, double[] parameters, boolean above) {
        return LogTails.student((above ? eta - y : y - eta) * Math.sqrt(weight) / parameters[0], parameters[1]);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double df = parameters[1];
        double precision = weight / (df * parameters[0] * parameters[0]);
        double shrinkage = 1 / (1 + precision * (y - eta) * (y - eta));
        return (df + 1) * precision * shrinkage * (2 * shrinkage - 1);
    }

    @Override
    public double start(double y, double weight) {
        return Kernels.clamp(y, -FURTHEST_START, FURTHEST_START);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.sigma(), Parameter.above("df", 1, 10, df -> Kernels.log(df) - 0.1 * df));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        int rows = y.length;
        return parameters -> {
            double df = parameters[1];
            double logScale = Kernels.log(parameters[0] * Math.sqrt(df));
            return rows * (LogGamma.of((df + 1) / 2) - LogGamma.of(df / 2) - logScale);
        };
    }

    @Override
    public double information(double eta, double[] parameters) {
        return (parameters[1] + 1) / ((parameters[1] + 3) * parameters[0] * parameters[0]);
    }

    @Override
    public boolean isLogConcave() {
        return false;
    }
}
