package gsbps.univariate;

/** The logarithm of a density on the real line, up to a constant. */
@FunctionalInterface
public interface LogDensity {
    /** Returns the log density at x: minus infinity outside the support, and never NaN. */
    double at(double x);
}
