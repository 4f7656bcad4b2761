package gsbps.family;

import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import gsbps.math.LogTails;
import java.util.List;

/**
 * A proportion with the shapes mu phi and (1 - mu) phi, where eta is the log odds of the mean mu. A weight multiplies
 * a row's log likelihood. Written with {@link LogGamma#stirlingGap}, its terms do not cancel when phi is large.
 */
public final class Beta implements Continuous {
    @Override
    public Link link() {
        return Link.LOGIT;
    }

    @Override
    public boolean supports(double y) {
        return y > 0 && y < 1;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        double[] odds = rows.scratch;
        Kernels.exp(rows.eta, odds, rows.count);
        double[] slopes = rows.spare;
        double sum = 0;
        double phi = Double.NaN;
        double gapOfPhi = 0;
        for (int i = 0; i < rows.count; i++) {
            if (rows.parameters[0][i] != phi) {
                phi = rows.parameters[0][i];
                gapOfPhi = LogGamma.stirlingGap(phi, slopes, 0);
            }
            double rest = 1 / (1 + odds[i]);
            double mean = odds[i] * rest;
            double logRatio = Kernels.log(rows.response[i] / mean);
            double logRestRatio = Kernels.log((1 - rows.response[i]) / rest);
            double gaps = LogGamma.stirlingGap(mean * phi, slopes, 1) + LogGamma.stirlingGap(rest * phi, slopes, 2);
            double byFirst = slopes[1] + logRatio;
            double bySecond = slopes[2] + logRestRatio;
            rows.score[i] = rows.weights[i] * phi * mean * rest * (byFirst - bySecond);
            if (rows.varies[0]) {
                rows.parameterScores[0][i] = rows.weights[i] * (mean * byFirst + rest * bySecond - slopes[0]);
            }
            sum += rows.weights[i] * (gaps - gapOfPhi + phi * (mean * logRatio + rest * logRestRatio));
        }
        return sum;
    }

    @Override
    public double logTail(double y, double weight, double eta, double[] parameters, boolean above) {
        double first = parameters[0] * Link.LOGIT.mean(eta);
        double second = parameters[0] * Link.LOGIT.mean(-eta);
        return above ? LogTails.beta(1 - y, y, second, first) : LogTails.beta(y, 1 - y, first, second);
    }

    @Override
    public double multiplier(double weight) {
        return weight;
    }

    @Override
    public double start(double y, double weight) {
        return Link.LOGIT.of(0.01 + 0.98 * y);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.precision("phi", 5));
    }

    @Override
    public double information(double eta, double[] parameters) {
        return 1 + parameters[0] * Link.LOGIT.mean(eta) * Link.LOGIT.mean(-eta);
    }

    @Override
    public boolean hasHeavyTails() {
        return false;
    }
}
