package gsbps.math;

/** Guards for arguments. Each negates the valid condition, so that NaN fails. */
public final class Require {
    private Require() {}

    /** Throws, with the name, the rule and the value, unless the argument is valid. */
    public static void that(boolean valid, String name, String rule, double value) {
        if (!valid) {
            throw new IllegalArgumentException(name + " must be " + rule + ", not " + value + ".");
        }
    }

    /** Returns the value if it is positive and finite. */
    public static double positive(String name, double value) {
        that(value > 0 && Double.isFinite(value), name, "positive and finite", value);
        return value;
    }

    /** Returns the value if it reaches the lowest allowed. */
    public static int atLeast(String name, int value, int lowest) {
        that(value >= lowest, name, "at least " + lowest, value);
        return value;
    }

    /** Returns the values if all are finite. */
    public static double[] finite(String name, double[] values) {
        for (double value : values) {
            that(Double.isFinite(value), name, "finite", value);
        }
        return values;
    }

    /** Throws unless an array has the expected length. */
    public static void length(String name, int length, int expected) {
        that(length == expected, "The length of " + name, String.valueOf(expected), length);
    }

    /** Returns a log density, which may be minus infinity but never NaN. */
    public static double logDensity(double value) {
        if (Double.isNaN(value)) {
            throw new ArithmeticException("The log density is not a number at the current values.");
        }
        return value;
    }
}
