package gsbps.family;

import gsbps.math.Kernels;

/** Binomial proportions with probability 1 - exp(-hazard), where the hazard is exp(eta). */
public final class BinomialCloglog extends BinomialFamily {
    /** Below this hazard a short series is exact, and it cannot underflow. */
    private static final double SMALL_HAZARD = 1e-8;

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double[] hazards = rows.scratch;
        Kernels.exp(rows.eta, hazards, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double y = rows.response[i];
            double hazard = rows.hasHugeCounts ? Kernels.exp(rows.eta[i]) : hazards[i];
            double logSuccess = rows.eta[i] - hazard / 2;
            double successSlope = 1 - hazard / 2;
            if (y > 0 && hazard > SMALL_HAZARD) {
                double success = -Math.expm1(-hazard);
                logSuccess = withValue ? Math.log(success) : 0;
                successSlope = hazard * (1 - success) / success;
            }
            rows.score[i] = rows.weights[i] * (y * successSlope - (1 - y) * hazard);
            sum += rows.weights[i] * trialValue(rows, y, logSuccess, -hazard);
        }
        return sum;
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double hazard = Kernels.exp(eta);
        double successCurvature = hazard / 2;
        if (hazard > SMALL_HAZARD) {
            double successSlope = hazard / Math.expm1(hazard);
            successCurvature = successSlope * (hazard + successSlope - 1);
        }
        return weight * (y * successCurvature + (1 - y) * hazard);
    }

    @Override
    public Link link() {
        return Link.CLOGLOG;
    }
}
