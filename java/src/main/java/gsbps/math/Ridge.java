package gsbps.math;

/** The share by which a factorisation raises the diagonal, so that a matrix singular to rounding error has a factor. */
final class Ridge {
    /** A few rounding errors. */
    static final double FIRST = 4e-15;

    private Ridge() {}

    /** Returns the ridge to try after one that failed. */
    static double after(double ridge) {
        if (ridge > 1) {
            throw new ArithmeticException("The posterior's curvature is too extreme to factorise.");
        }
        return 100 * ridge;
    }
}
