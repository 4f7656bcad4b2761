package gsbps.family;

import gsbps.math.Kernels;
import java.util.List;

/** A count that is 0 with probability zi, and else Poisson with mean exp(eta). */
public final class ZeroInflatedPoisson extends CountDistribution implements Family {
    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double zi = parameters[0];
        double[] y = rows.response;
        double[] mean = rows.scratch;
        Kernels.exp(rows.eta, mean, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double weight = rows.weights[i];
            if (y[i] == 0) {
                double chanceZero = (1 - zi) * Math.exp(-mean[i]);
                rows.score[i] = -weight * (mean[i] * chanceZero / (zi + chanceZero));
                sum += weight * Kernels.log(zi + chanceZero);
            } else {
                double eta = rows.eta[i];
                rows.score[i] = weight * (y[i] - mean[i]);
                sum += weight * (rows.hasHugeCounts ? poissonShortfall(y[i], eta) : y[i] * eta - mean[i]);
            }
        }
        return sum;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        return Counts.INFLATED.evaluate(rows, withValue);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double mean = Kernels.exp(eta);
        if (y > 0) {
            return weight * mean;
        }
        double chanceZero = (1 - parameters[0]) * Math.exp(-mean);
        double byChance = chanceZero / (parameters[0] + chanceZero);
        return weight * (mean * byChance) * (1 - mean * (1 - byChance));
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.probability("zi"));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        double total = 0;
        for (int i = 0; i < y.length; i++) {
            total += y[i] > 0 ? weights[i] : 0;
        }
        double positives = total;
        return parameters -> positives == 0 ? 0 : positives * Math.log1p(-parameters[0]);
    }

    @Override
    public boolean isLogConcave() {
        return false;
    }
}
