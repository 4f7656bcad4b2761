package gsbps.family;

import gsbps.input.Implementations;
import gsbps.input.Inputs;
import java.util.List;

/**
 * The distribution of a row's response, given its linear predictor and parameters that may differ from row to row.
 *
 * <p>It is immutable, has a public constructor without arguments and is found by its class name. A {@link Family}
 * is one with a faster kernel for parameters that all rows share.
 */
public interface Distribution {
    /** Returns the distribution whose class in this package has the given simple name. */
    static Distribution named(String name) {
        return Implementations.create(Distribution.class, Distribution.class.getPackageName(), name);
    }

    /** Returns this distribution with any constants that it reads from the inputs. */
    default Distribution configured(Inputs inputs) {
        return this;
    }

    /** Returns the link that gives the linear predictor of all its methods. */
    Link link();

    /** Returns whether a finite response can occur. */
    boolean supports(double y);

    /**
     * Writes each row's derivatives of its log likelihood: by the linear predictor, and by each parameter that varies.
     *
     * @param withValue whether the result is wanted; without it the logarithms may be skipped
     * @return the rows' log likelihood, up to a constant; where a row's overflows, anything that is not finite
     */
    double evaluateVarying(RowBuffer rows, boolean withValue);

    /** Returns a first guess of a row's linear predictor. */
    double start(double y, double weight);

    /** Returns the weight of that guess in a least-squares fit. */
    default double startWeight(double y, double weight) {
        return weight;
    }

    /** Returns the parameters other than the mean, given the shape and rate of rho's prior. */
    default List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of();
    }

    /** Returns how a typical row's expected curvature varies with the parameters, up to a factor. */
    default double information(double eta, double[] parameters) {
        return 1;
    }

    /** Returns whether the likelihood can stay high far from its mode. */
    boolean hasHeavyTails();

    /** Returns the number of a parameter that can fall with eta at little loss of likelihood, or -1. */
    default int slidingParameter() {
        return -1;
    }
}
