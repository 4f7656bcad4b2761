package gsbps.univariate;

import gsbps.math.RandomStream;

/** A way to move one unknown whose log density may have any shape. */
@FunctionalInterface
public interface UnivariateSampler {
    /** Returns the next point. The width is a guess of the density's, and must not depend on the current point. */
    double step(LogDensity density, double current, double width, RandomStream random);
}
