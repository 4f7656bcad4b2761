package gsbps.math;

/**
 * The shape of a symmetric matrix whose leading rows form a band and whose last rows, the border,
 * are dense. The lower triangle lies in one flat array: the band by rows, diagonal entry first,
 * and then each border row at full length.
 *
 * @param band number of rows in the band
 * @param border number of dense rows
 */
public record BorderedBand(int band, int border) implements MatrixShape {
    /** Entries stored for each row of the band: enough for a cubic spline that sums to zero. */
    public static final int WIDTH = 5;

    @Override
    public int size() {
        return band + border;
    }

    @Override
    public int length() {
        return WIDTH * band + border * size();
    }

    @Override
    public int index(int row, int column) {
        if (row >= band) {
            return WIDTH * band + (row - band) * size() + column;
        }
        if (row - column >= WIDTH) {
            throw new IllegalStateException("Entry " + row + ", " + column + " is outside the band.");
        }
        return WIDTH * row + row - column;
    }

    @Override
    public double factorisationCost() {
        double dense = border;
        return band * (25 + 5 * dense + dense * dense / 2) + dense * dense * dense / 6;
    }

    @Override
    public Factorisation newFactorisation() {
        return new BorderedCholesky(this);
    }
}
