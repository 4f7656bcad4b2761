package gsbps.math;

/**
 * The shape of a symmetric matrix whose leading rows form a band and whose last rows, the border,
 * are dense. The lower triangle lies in one flat array: the band by rows, diagonal entry first,
 * and then each border row at full length.
 *
 * @param band number of rows in the band
 * @param border number of dense rows
 */
public record BorderedBand(int band, int border) {
    /** Entries stored for each row of the band: enough for a cubic spline that sums to zero. */
    public static final int WIDTH = 5;

    /** Returns the number of rows. */
    public int size() {
        return band + border;
    }

    /** Returns the length of the flat array. */
    public int length() {
        return WIDTH * band + border * size();
    }

    /** Returns the place of an entry on or below the diagonal. */
    public int index(int row, int column) {
        if (row >= band) {
            return WIDTH * band + (row - band) * size() + column;
        }
        if (row - column >= WIDTH) {
            throw new IllegalStateException("Entry " + row + ", " + column + " is outside the band.");
        }
        return WIDTH * row + row - column;
    }

    /** Returns about how many multiplications a factorisation takes. */
    public double factorisationCost() {
        double dense = border;
        return band * (25 + 5 * dense + dense * dense / 2) + dense * dense * dense / 6;
    }
}
