package gsbps.univariate;

import gsbps.math.RandomStream;
import gsbps.math.Require;

/** A Markov step that leaves any density exactly invariant (Neal, 2003, figures 3 and 5). */
public final class SliceSampler {
    private static final int MOST_WIDENINGS = 16;

    /** Enough halvings to shrink any interval onto the current point. */
    private static final int MOST_SHRINKAGES = 3000;

    private SliceSampler() {}

    /** Returns the next point. The width may be far off, but must not depend on the current point. */
    public static double step(LogDensity density, double current, double width, RandomStream random) {
        double level = Require.logDensity(density.at(current)) - random.exponential();
        double left = current - width * random.uniform();
        double right = left + width;
        int leftward = (int) (MOST_WIDENINGS * random.uniform());
        int rightward = MOST_WIDENINGS - 1 - leftward;
        for (; leftward > 0 && density.at(left) > level; leftward--) {
            left -= width;
        }
        for (; rightward > 0 && density.at(right) > level; rightward--) {
            right += width;
        }
        for (int shrinkages = 0; shrinkages < MOST_SHRINKAGES; shrinkages++) {
            double x = left + (right - left) * random.uniform();
            if (Require.logDensity(density.at(x)) >= level) {
                return x;
            }
            if (x < current) {
                left = x;
            } else {
                right = x;
            }
        }
        throw new ArithmeticException("Slice sampling found no point of the slice.");
    }
}
