package gsbps.math;

/**
 * The shape of a symmetric matrix in which each row has its own first column, such as a band of any width. The
 * lower triangle lies in one flat array, each row from that column to the diagonal. A Cholesky factor has the
 * same shape.
 */
public final class Envelope implements MatrixShape {
    /** Beginning an entry's inner product takes as long as this many of its terms. */
    private static final int ENTRY_COST = 4;

    /** By row, its first column. */
    final int[] firsts;

    /** By row, the place that its entry in column 0 would have. */
    final int[] origins;

    private final int length;
    private final double cost;

    /** Takes each row's first column. */
    public Envelope(int[] firstColumns) {
        firsts = firstColumns.clone();
        origins = new int[firsts.length];
        int next = 0;
        double products = 0;
        for (int row = 0; row < firsts.length; row++) {
            origins[row] = next - firsts[row];
            next = Math.addExact(next, row - firsts[row] + 1);
            for (int column = firsts[row]; column <= row; column++) {
                products += ENTRY_COST + column - Math.max(firsts[row], firsts[column]);
            }
        }
        length = next;
        cost = products;
    }

    @Override
    public int size() {
        return firsts.length;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public int index(int row, int column) {
        if (column < firsts[row]) {
            throw new IllegalStateException("Entry " + row + ", " + column + " is outside the envelope.");
        }
        return origins[row] + column;
    }

    @Override
    public double factorisationCost() {
        return cost;
    }

    @Override
    public Factorisation newFactorisation() {
        return new EnvelopeCholesky(this);
    }
}
