package gsbps.family;

/** A {@link Distribution} without atoms, whose responses may be censored. */
public interface Continuous extends Distribution {
    /**
     * Returns the log probability of a response above or below a value, precisely even far out.
     *
     * @param y any value, perhaps an infinite one
     * @param above which of the two tails
     */
    double logTail(double y, double weight, double eta, double[] parameters, boolean above);

    /** Returns the number by which a weight multiplies a row's log likelihood: 1 if it sets the row's spread. */
    default double multiplier(double weight) {
        return 1;
    }
}
