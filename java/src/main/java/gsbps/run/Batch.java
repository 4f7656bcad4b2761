package gsbps.run;

/** What every chain kept in one round, and the states in which the round left them. */
public final class Batch {
    private final int length;
    private final double[][] draws;
    private final double[][] states;

    Batch(int length, int chains) {
        this.length = length;
        draws = new double[chains][];
        states = new double[chains][];
    }

    void set(int chain, double[] kept, double[] state) {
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

    /** Returns the state from which a chain can be resumed. */
    public double[] state(int chain) {
        return states[chain];
    }
}
