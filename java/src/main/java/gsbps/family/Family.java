package gsbps.family;

import gsbps.input.Implementations;
import java.util.List;

/**
 * A likelihood with its link. The log likelihood of the data is the sum of {@link #evaluate} over
 * the rows plus the {@link #normaliser}, up to a constant.
 *
 * <p>A family is stateless, has a public constructor without arguments and is found by its class
 * name. For any finite linear predictor its log likelihood is finite or minus infinity.
 */
public interface Family {
    /** Returns the family whose class in this package has the given simple name. */
    static Family named(String name) {
        return Implementations.create(Family.class, Family.class.getPackageName(), name);
    }

    /** Returns whether a finite response can occur. */
    boolean supports(double y);

    /**
     * Writes each row's score, the derivative of its log likelihood by the linear predictor.
     *
     * @param withValue whether the result is wanted; without it a family may skip its logarithms
     * @return the part of the rows' log likelihood that depends on the linear predictor
     */
    double evaluate(RowBuffer rows, double[] parameters, boolean withValue);

    /** Returns minus the second derivative of a row's log likelihood by its linear predictor. */
    double curvature(double y, double weight, double eta, double[] parameters);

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

    /** Returns the part of these data's log likelihood that depends on the parameters alone. */
    default Normaliser normaliser(double[] y, double[] weights) {
        return Normaliser.NONE;
    }

    /** Returns how a typical row's expected curvature varies with the parameters, up to a factor. */
    default double information(double eta, double[] parameters) {
        return 1;
    }

    /** Returns whether the curvature is never negative. */
    default boolean isLogConcave() {
        return true;
    }

    /** Returns whether rows with one predictor act as one row: their mean, with their total weight. */
    default boolean poolsRows() {
        return false;
    }
}
