package gsbps.shape;

import gsbps.math.Kernels;

/** The latent differences of one pattern of signs, among which a {@link ShapeReference} is Gaussian. */
final class Cell {
    /** By difference, whether the curve keeps it. */
    final boolean[] kept;

    final double[] mean;
    final DenseFactor factor;

    private final ShapeReference reference;
    private final double[][] precision;

    Cell(ShapeReference reference) {
        this.reference = reference;
        kept = new boolean[reference.size];
        mean = new double[kept.length];
        precision = new double[kept.length][kept.length];
        factor = new DenseFactor(kept.length, reference.posterior.work);
    }

    /** Factorises the precision for the present pattern, given the prior's and a spring towards 0. */
    void factorise(double[][] penalty, double spring) {
        for (int j = 0; j < kept.length; j++) {
            System.arraycopy(penalty[j], 0, precision[j], 0, j + 1);
            for (int i = 0; kept[j] && i <= j; i++) {
                precision[j][i] += kept[i] ? reference.curvature[j][i] : 0;
            }
            precision[j][j] += j < reference.shape.signed ? spring : 0;
        }
        factor.factorise(precision);
    }

    /** Sets the mean, after {@link #factorise}. It may lie outside the cell. */
    void findMean() {
        for (int j = 0; j < kept.length; j++) {
            mean[j] = kept[j] ? reference.slope[j] : 0;
        }
        factor.solve(mean);
    }

    /** Returns x' precision x, and overwrites x. */
    double energy(double[] x) {
        factor.root.multiplyTransposed(x);
        return Kernels.sumOfSquares(x, x.length);
    }
}
