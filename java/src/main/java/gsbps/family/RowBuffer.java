package gsbps.family;

/** One thread's workspace, in which a family evaluates some rows at a time. */
public final class RowBuffer {
    /** The most rows at a time: few enough for all arrays to stay in the processor's cache. */
    public static final int CAPACITY = 1024;

    /** The fast kernels' relative error of 2e-13 is harmless for counts up to here. */
    static final double LARGEST_FAST_COUNT = 1e7;

    final double[] eta = new double[CAPACITY];
    final double[] score = new double[CAPACITY];
    final double[] scratch = new double[CAPACITY];
    final double[] spare = new double[CAPACITY];

    /** For {@link Distribution#evaluateVarying}, by parameter: whether it varies, its values, and the rows' scores. */
    final boolean[] varies;

    final double[][] parameters;
    final double[][] parameterScores;

    /** Whether the data hold counts so large that values need the slow, precise formulas. */
    public final boolean hasHugeCounts;

    double[] response = new double[0];
    double[] weights = response;
    int count;

    /** Creates a workspace for data with the given largest {@link #countOf}. */
    public RowBuffer(double largestCount) {
        this(largestCount, new boolean[0]);
    }

    /** Likewise, with room for each row's parameters, given which of them vary. */
    public RowBuffer(double largestCount, boolean[] varies) {
        this.varies = varies.clone();
        parameters = new double[varies.length][CAPACITY];
        parameterScores = new double[varies.length][CAPACITY];
        hasHugeCounts = largestCount > LARGEST_FAST_COUNT;
    }

    /** Returns the size of the counts in a row, which decides the precision that it needs. */
    public static double countOf(double y, double weight) {
        return weight * Math.max(1, Math.abs(y));
    }

    /** Points at the first rows of these arrays, which are neither copied nor changed. */
    public void select(double[] y, double[] rowWeights, int rows) {
        response = y;
        weights = rowWeights;
        count = rows;
    }

    /** Returns the array to fill with the rows' linear predictors. */
    public double[] eta() {
        return eta;
    }

    /** Returns the array in which a family leaves the rows' scores. */
    public double[] score() {
        return score;
    }

    /** Returns the array to fill with a parameter's value in each row. */
    public double[] parameter(int which) {
        return parameters[which];
    }

    /** Returns the array in which a distribution leaves the rows' derivatives by a parameter that varies. */
    public double[] parameterScore(int which) {
        return parameterScores[which];
    }
}
