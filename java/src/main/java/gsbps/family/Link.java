package gsbps.family;

import gsbps.math.Kernels;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** A link from a mean to a linear predictor. Outside its domain a function gives NaN or an infinite value. */
public enum Link {
    IDENTITY,
    LOG,
    INVERSE,
    SQRT,
    LOGIT,
    PROBIT,
    CLOGLOG,
    CAUCHIT;

    private static final double ROOT_2 = Math.sqrt(2);
    private static final double ROOT_2_PI = Math.sqrt(2 * Math.PI);

    /** Returns the linear predictor of a mean. */
    public double of(double mean) {
        return switch (this) {
            case IDENTITY -> mean;
            case LOG -> Kernels.log(mean);
            case INVERSE -> 1 / mean;
            case SQRT -> Math.sqrt(mean);
            case LOGIT -> Kernels.log(mean / (1 - mean));
            case PROBIT -> -ROOT_2 * InverseErfc.value(2 * mean);
            case CLOGLOG -> Math.log(-Math.log1p(-mean));
            case CAUCHIT -> -1 / Math.tan(Math.PI * mean);
        };
    }

    /** Returns the mean of a linear predictor. */
    public double mean(double eta) {
        return switch (this) {
            case IDENTITY -> eta;
            case LOG -> Math.exp(eta);
            case INVERSE -> 1 / eta;
            case SQRT -> eta > 0 ? eta * eta : Double.NaN;
            case LOGIT -> 1 / (1 + Math.exp(-eta));
            case PROBIT -> Erfc.value(-eta / ROOT_2) / 2;
            case CLOGLOG -> -Math.expm1(-Math.exp(eta));
            case CAUCHIT -> Math.atan2(1, -eta) / Math.PI;
        };
    }

    /** Returns 1 less the mean of a linear predictor, precisely even where the mean rounds to 1. */
    public double rest(double eta) {
        return switch (this) {
            case IDENTITY, INVERSE, SQRT -> 1 - mean(eta);
            case LOG -> -Math.expm1(eta);
            case LOGIT, PROBIT, CAUCHIT -> mean(-eta);
            case CLOGLOG -> Math.exp(-Math.exp(eta));
        };
    }

    /** Returns the derivative of the mean by the linear predictor, given both. */
    public double slope(double eta, double mean) {
        return switch (this) {
            case IDENTITY -> 1;
            case LOG -> mean;
            case INVERSE -> -mean * mean;
            case SQRT -> 2 * eta;
            case LOGIT -> mean * (1 - mean);
            case PROBIT -> Math.exp(-eta * eta / 2) / ROOT_2_PI;
            case CLOGLOG -> Math.exp(eta - Math.exp(eta));
            case CAUCHIT -> 1 / (Math.PI * (1 + eta * eta));
        };
    }
}
