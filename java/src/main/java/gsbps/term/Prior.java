package gsbps.term;

import gsbps.family.Parameter;
import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;

/**
 * The constants of the priors. Each lambda has lambda | delta ~ Gamma(nu / 2, rate nu delta / 2)
 * and delta ~ Gamma(deltaShape, rate deltaRate), jointly cut off at {@link #LARGEST_LAMBDA}.
 *
 * @param deltaShape shape of delta's prior
 * @param deltaRate rate of delta's prior
 * @param nu twice the shape of lambda's prior
 * @param rhoShape shape of the negative binomial rho's gamma prior
 * @param rhoRate rate of that prior
 * @param epsilon the ridge that gives a smooth's penalty full rank, or 0; see {@link Differences}
 * @param tau prior precision of unpenalised coefficients
 */
public record Prior(
        double deltaShape, double deltaRate, double nu, double rhoShape, double rhoRate, double epsilon, double tau) {
    /** Beyond this, lambda times the paper's ridge pins a whole curve to 0. */
    public static final double LARGEST_LAMBDA = 1e8;

    /** Keeps the arithmetic finite; coefficients would have a spread of 1e15 here. */
    public static final double SMALLEST_LAMBDA = 1e-30;

    /** Checks the constants. */
    public Prior {
        for (double constant : new double[] {deltaShape, deltaRate, nu, rhoShape, rhoRate, tau}) {
            Require.positive("Each constant of the prior", constant);
        }
        Require.that(epsilon >= 0 && Double.isFinite(epsilon), "The prior's epsilon", "0 or more, and finite", epsilon);
    }

    /** Reads the constants by their names in R. */
    public static Prior of(Inputs inputs) {
        return new Prior(
                inputs.number("a_delta"),
                inputs.number("b_delta"),
                inputs.number("nu"),
                inputs.number("a_rho"),
                inputs.number("b_rho"),
                inputs.number("epsilon"),
                inputs.number("tau"));
    }

    /** Returns the prior with another tau. */
    public Prior withTau(double newTau) {
        return new Prior(deltaShape, deltaRate, nu, rhoShape, rhoRate, epsilon, newTau);
    }

    /** Returns a lambda, with delta integrated out. It starts as in the paper, at 1 over delta's prior mean. */
    public Parameter lambda() {
        return Parameter.above(
                "lambda",
                0,
                deltaRate / deltaShape,
                lambda -> (nu / 2 - 1) * Kernels.log(lambda)
                        - deltaConditionalShape() * Kernels.log(deltaConditionalRate(lambda)));
    }

    /** Returns the shape of delta's gamma distribution given lambda. */
    public double deltaConditionalShape() {
        return nu / 2 + deltaShape;
    }

    /** Returns the rate of delta's gamma distribution given lambda. */
    public double deltaConditionalRate(double lambda) {
        return nu / 2 * lambda + deltaRate;
    }
}
