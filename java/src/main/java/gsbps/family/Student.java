package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.List;

/**
 * A Student t response with centre eta, scale sigma / sqrt(weight) and df degrees of freedom. The
 * prior of df is Gamma(2, rate 0.1), cut off below 1 so that the response has a mean.
 */
public final class Student implements Family {
    /** A standardised response beyond this is an outlier, and must not drag the start along. */
    private static final double FURTHEST_START = 20;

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
