package gsbps.term;

/** The matrix D that takes differences of neighbouring coefficients, with a loop of its own for the gradient. */
final class DifferenceRoot extends Root {
    static final int HIGHEST_ORDER = 3;

    private static final double[][] STENCILS = {{-1, 1, 0, 0}, {1, -2, 1, 0}, {-1, 3, -3, 1}};

    private final int size;
    private final double[] stencil;
    private final double[] ones;

    DifferenceRoot(int size, int order, boolean cyclic) {
        super(cyclic ? size : size - order, size, (row, entries) -> {
            for (int lag = 0; lag <= order; lag++) {
                entries.add((row + lag) % size, STENCILS[order - 1][lag]);
            }
        });
        this.size = size;
        stencil = STENCILS[order - 1];
        ones = DataColumns.filled(rows(), 1);
    }

    /** One pass, with a window of coefficients and of their unfinished gradients in locals. */
    @Override
    public double evaluate(double[] theta, int first, double[] omega, double weight, double[] gradient) {
        double[] local = omega.length == 0 ? ones : omega;
        int differences = ones.length;
        int end = first + size;
        int ahead = first + 3;
        double c0 = stencil[0];
        double c1 = stencil[1];
        double c2 = stencil[2];
        double c3 = stencil[3];
        double t0 = theta[first];
        double t1 = theta[first + 1];
        double t2 = theta[first + 2];
        double g0 = 0;
        double g1 = 0;
        double g2 = 0;
        double sum = 0;
        for (int i = 0; i < differences; i++) {
            double t3 = theta[ahead];
            ahead = ahead + 1 < end ? ahead + 1 : first;
            double difference = c0 * t0 + c1 * t1 + c2 * t2 + c3 * t3;
            double weighted = local[i] * difference;
            sum += weighted * difference;
            gradient[first + i] -= weight * (g0 + c0 * weighted);
            g0 = g1 + c1 * weighted;
            g1 = g2 + c2 * weighted;
            g2 = c3 * weighted;
            t0 = t1;
            t1 = t2;
            t2 = t3;
        }
        gradient[first + wrap(differences)] -= weight * g0;
        gradient[first + wrap(differences + 1)] -= weight * g1;
        gradient[first + wrap(differences + 2)] -= weight * g2;
        return sum;
    }

    private int wrap(int coefficient) {
        return coefficient < size ? coefficient : coefficient - size;
    }
}
