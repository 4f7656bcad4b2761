package gsbps.gibbs;

import gsbps.univariate.LogDensity;

/** A strictly concave log density, with its derivatives at the point last given to {@link #at}. */
public interface ConcaveLogDensity extends LogDensity {
    /** Returns the first derivative. */
    double slope();

    /** Returns minus the second derivative. */
    double curvature();

    /** Returns a positive lower bound of the curvature everywhere, such as a prior's precision. */
    double leastCurvature();
}
