package gsbps.sampler;

import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.model.Prior;
import java.util.Arrays;

/**
 * The hyperparameters, on the unbounded scales on which they are moved: log(lambda) for each
 * penalised term, then the family's parameters. What follows from them is kept up to date.
 */
final class Scales {
    private static final double LOWEST_LOG_LAMBDA = Math.log(Prior.SMALLEST_LAMBDA);
    private static final double HIGHEST_LOG_LAMBDA = Math.log(Prior.LARGEST_LAMBDA);

    final double[] free;

    /** By term; the linear term's is 1. */
    final double[] lambdas;

    final double[] parameters;
    private final Model model;
    private final int penalised;
    private final double[] logPriors;
    private double normaliser;
    private double information = 1;

    /** Starts at the paper's values: lambda is the inverse of delta's prior mean. */
    Scales(Model model) {
        this.model = model;
        penalised = model.termCount() - 1;
        parameters = new double[model.parameters().size()];
        free = new double[penalised + parameters.length];
        logPriors = new double[free.length];
        lambdas = new double[model.termCount()];
        Arrays.fill(lambdas, 1);
        Arrays.fill(parameters, 0.5);
        for (int scale = 0; scale < free.length; scale++) {
            setNatural(
                    scale,
                    isLambda(scale)
                            ? model.prior().deltaRate() / model.prior().deltaShape()
                            : parameter(scale).start());
        }
    }

    /** Returns the number of the scale that is a penalised term's log(lambda). */
    static int ofTerm(int term) {
        return term - 1;
    }

    /** Returns the number of the family's first parameter; the others follow. */
    int firstParameter() {
        return penalised;
    }

    boolean isLambda(int scale) {
        return scale < penalised;
    }

    Parameter parameter(int scale) {
        return model.parameters().get(scale - penalised);
    }

    double lowest(int scale) {
        return isLambda(scale) ? LOWEST_LOG_LAMBDA : -Parameter.FREE_LIMIT;
    }

    double highest(int scale) {
        return isLambda(scale) ? HIGHEST_LOG_LAMBDA : Parameter.FREE_LIMIT;
    }

    boolean allows(int scale, double value) {
        return value >= lowest(scale) && value <= highest(scale);
    }

    void set(int scale, double value) {
        free[scale] = value;
        if (isLambda(scale)) {
            int term = scale + 1;
            lambdas[term] = Math.min(Math.exp(value), Prior.LARGEST_LAMBDA);
            logPriors[scale] = model.prior().logPriorOfLogLambda(value, lambdas[term]) + model.rank(term) / 2.0 * value;
        } else {
            double natural = parameter(scale).toNatural(value);
            parameters[scale - penalised] = natural;
            logPriors[scale] = parameter(scale).logPrior(value, natural);
            normaliser = model.normaliser(parameters);
            information = model.information(parameters);
        }
    }

    /** Sets lambda or a parameter on its own scale, or as near as the limits allow. */
    void setNatural(int scale, double natural) {
        setNearest(scale, isLambda(scale) ? Math.log(natural) : parameter(scale).toFree(natural));
    }

    /** Sets a scale as near to a value as its limits allow. */
    void setNearest(int scale, double value) {
        set(scale, Kernels.clamp(value, lowest(scale), highest(scale)));
    }

    /** Returns all of the log posterior that does not depend on the coefficients or local weights. */
    double logDensity() {
        double sum = normaliser;
        for (double logPrior : logPriors) {
            sum += logPrior;
        }
        return sum;
    }

    /** Returns the factor by which the family's parameters scale the data's curvature. */
    double information() {
        return information;
    }

    void copy(Scales other) {
        // Plain loops beat System.arraycopy on arrays of one or two elements.
        for (int scale = 0; scale < free.length; scale++) {
            free[scale] = other.free[scale];
            logPriors[scale] = other.logPriors[scale];
            if (isLambda(scale)) {
                lambdas[scale + 1] = other.lambdas[scale + 1];
            } else {
                parameters[scale - penalised] = other.parameters[scale - penalised];
            }
        }
        normaliser = other.normaliser;
        information = other.information;
    }
}
