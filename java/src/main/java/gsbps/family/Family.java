package gsbps.family;

import gsbps.input.Implementations;

/**
 * A {@link Distribution} with a faster kernel for its own link and for parameters that all rows share. The log
 * likelihood of the data is then the sum of {@link #evaluate} over the rows plus the {@link #normaliser}, up to a
 * constant. For any finite linear predictor it is finite or minus infinity.
 */
public interface Family extends Distribution {
    /** The parameters of a family that has none. */
    double[] NO_PARAMETERS = {};

    /** Returns the family whose class in this package has the given simple name. */
    static Family named(String name) {
        return Implementations.create(Family.class, Family.class.getPackageName(), name);
    }

    /**
     * Writes each row's score, the derivative of its log likelihood by the linear predictor.
     *
     * @param withValue whether the result is wanted; without it a family may skip its logarithms
     * @return the part of the rows' log likelihood that depends on the linear predictor
     */
    double evaluate(RowBuffer rows, double[] parameters, boolean withValue);

    /** This serves a family without parameters. */
    @Override
    default double evaluateVarying(RowBuffer rows, boolean withValue) {
        if (rows.parameters.length > 0) {
            throw new IllegalArgumentException("This family's parameters cannot vary, nor its link change.");
        }
        return evaluate(rows, NO_PARAMETERS, withValue);
    }

    /** Returns minus the second derivative of a row's log likelihood by its linear predictor. */
    double curvature(double y, double weight, double eta, double[] parameters);

    /** Returns the part of these data's log likelihood that depends on the parameters alone. */
    default Normaliser normaliser(double[] y, double[] weights) {
        return Normaliser.NONE;
    }

    /** Returns whether the curvature is never negative. */
    default boolean isLogConcave() {
        return true;
    }

    @Override
    default boolean hasHeavyTails() {
        return !isLogConcave();
    }

    /** Returns whether rows with one predictor act as one row: their mean, with their total weight. */
    default boolean poolsRows() {
        return false;
    }
}
