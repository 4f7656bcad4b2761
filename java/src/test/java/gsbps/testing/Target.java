package gsbps.testing;

import gsbps.univariate.LogDensity;

/** The densities on which every univariate sampler is tried, each with an interval that holds its mass. */
public enum Target {
    NORMAL(CountConditional.normal(0.3, 1), -10, 10),
    VERY_NARROW(CountConditional.normal(1000, 1e-6), 1000 - 1e-5, 1000 + 1e-5),
    VERY_WIDE(CountConditional.normal(-5e4, 1e5), -1e6, 1e6),
    /** A count of 30. */
    NEARLY_NORMAL(new CountConditional(0, 30, 30, 1), 1, 6),
    SKEWED(new CountConditional(0, 30, 1, 1), -40, 5),
    /** A count of zero under a vague prior. */
    WALL(new CountConditional(0, 100, 0, 1), -800, 5),
    /** Student's t with 5 degrees of freedom. */
    HEAVY_TAILED(x -> -3 * Math.log1p(x * x / 5), -400, 400),
    BIMODAL(x -> Math.log(0.6 * Math.exp(-x * x / 2) + 0.4 * Math.exp(-(x - 9) * (x - 9) / 2)), -10, 20);

    public final LogDensity density;
    public final Tabulated exact;

    Target(LogDensity density, double lower, double upper) {
        this.density = density;
        exact = new Tabulated(density, lower, upper);
    }
}
