package gsbps.family;

import gsbps.math.Kernels;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * Binomial proportions with probability Phi(eta). Everything follows from the scaled complementary
 * error function at |eta|, which stays precise far into the tails.
 */
public final class BinomialProbit extends BinomialFamily {
    private static final double ROOT_2 = Math.sqrt(2);
    private static final double ROOT_2_PI = Math.sqrt(2 * Math.PI);

    @Override
    public double evaluate(RowBuffer rows, double[] parameters, boolean withValue) {
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double eta = rows.eta[i];
            // By symmetry, let "rare" be the outcome with probability under a half.
            double rareShare = eta < 0 ? rows.response[i] : 1 - rows.response[i];
            double scaledTail = scaledTail(eta);
            double kernel = Math.exp(-eta * eta / 2);
            double rare = scaledTail * kernel;
            double pull = (rareShare / scaledTail - (1 - rareShare) * kernel / (1 - rare)) / ROOT_2_PI;
            rows.score[i] = rows.weights[i] * (eta < 0 ? pull : -pull);
            if (withValue) {
                double logRare = Kernels.log(scaledTail) - eta * eta / 2;
                double logCommon = rows.hasHugeCounts ? Math.log1p(-rare) : Kernels.log(1 - rare);
                sum += rows.weights[i] * trialValue(rows, rareShare, logRare, logCommon);
            }
        }
        return sum;
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] parameters) {
        double distance = Math.abs(eta);
        double rareShare = eta < 0 ? y : 1 - y;
        double scaledTail = scaledTail(eta);
        double kernel = Math.exp(-eta * eta / 2);
        double rareHazard = 1 / (ROOT_2_PI * scaledTail);
        double commonHazard = kernel / (ROOT_2_PI * (1 - scaledTail * kernel));
        // Far out, rounding can push the rare outcome's curvature out of its true range.
        double rareCurvature = Kernels.clamp(rareHazard * (rareHazard - distance), 0.5, 1);
        return weight * (rareShare * rareCurvature + (1 - rareShare) * commonHazard * (commonHazard + distance));
    }

    /** Returns Phi(-|eta|) exp(eta^2 / 2). */
    private static double scaledTail(double eta) {
        return Erfcx.value(Math.abs(eta) / ROOT_2) / 2;
    }

    @Override
    public Link link() {
        return Link.PROBIT;
    }
}
