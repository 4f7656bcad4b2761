package gsbps.run;

/** What every chain kept in one round, and the states in which the round left them. */
public final class Batch {
    private final int length;
    private final double[][] draws;
    private final double[][] states;
    private final long[] work;

    Batch(int length, int chains) {
        this.length = length;
        draws = new double[chains][];
        states = new double[chains][];
        work = new long[chains];
    }

    void set(int chain, double[] kept, double[] state, long workSoFar) {
        work[chain] = workSoFar;
        draws[chain] = kept;
        states[chain] = state;
    }

    /** Returns the number of draws of each chain, which may be 0. */
    public int length() {
        return length;
    }

    /** Returns a chain's draws, column by column; the last column is the log posterior. */
    public double[] draws(int chain) {
        return draws[chain];
    }

    /** Returns the work of all chains since they started or resumed; see {@link gsbps.model.Work}. */
    public long work() {
        long sum = 0;
        for (long share : work) {
            sum += share;
        }
        return sum;
    }

    /** Returns the state from which a chain can be resumed. */
    public double[] state(int chain) {
        return states[chain];
    }
}
