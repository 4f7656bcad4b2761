package gsbps.model;

import gsbps.math.Kernels;
import gsbps.math.Require;

/**
 * A term's prior precision, lambda P + floor I, with P = D' diag(omega) D + ridge I. D takes
 * differences of neighbouring coefficients; the local weights omega are all 1 unless the penalty has
 * an {@link Adaptation}.
 *
 * <p>A smooth has either a ridge, as in the paper, or a floor. With a floor, what D does not see has
 * a vague prior whatever lambda is.
 */
public final class Penalty {
    private static final double[][] STENCILS = {{0, 0, 0, 0}, {-1, 1, 0, 0}, {1, -2, 1, 0}, {-1, 3, -3, 1}};

    private final int size;
    private final int order;
    private final int differences;
    private final double ridge;
    private final double floor;
    private final Adaptation adaptation;
    private final double[] stencil;

    private Penalty(int size, int order, int differences, double ridge, double floor, Adaptation adaptation) {
        this.size = size;
        this.order = order;
        this.differences = differences;
        this.ridge = ridge;
        this.floor = floor;
        this.adaptation = adaptation;
        stencil = STENCILS[order];
    }

    /** Returns the penalty of independent coefficients. */
    static Penalty independent(int size, double precision) {
        return new Penalty(size, 0, 0, precision, 0, Adaptation.NONE);
    }

    /** Returns a smooth's penalty. Its ridge is the prior's epsilon; if that is 0, its floor is tau. */
    static Penalty ofDifferences(int size, int order, boolean cyclic, Prior prior, Adaptation adaptation) {
        Require.that(order >= 1 && order < STENCILS.length, "The penalty's order", "1, 2 or 3", order);
        double floor = prior.epsilon() == 0 ? prior.tau() : 0;
        return new Penalty(size, order, cyclic ? size : size - order, prior.epsilon(), floor, adaptation);
    }

    /** Returns the number of coefficients. */
    public int size() {
        return size;
    }

    /** Returns the number of rows of D. */
    public int differences() {
        return differences;
    }

    /** Returns the rank of P on a space of some dimension, which lacks at most the constant. */
    int rank(int dimension) {
        // The differences round a cycle sum to zero.
        return ridge > 0 ? dimension : Math.min(differences, size - 1);
    }

    /** Returns the constant on P's diagonal. */
    public double ridge() {
        return ridge;
    }

    /** Returns the precision that lambda does not multiply. */
    public double floor() {
        return floor;
    }

    /** Returns the prior of the local weights. */
    public Adaptation adaptation() {
        return adaptation;
    }

    /** Returns whether the local weights are parameters. */
    public boolean isAdaptive() {
        return adaptation.df() > 0;
    }

    /** Appends a row of D, for a term whose first coefficient has the given place. */
    public void appendDifference(int difference, int first, SparseRow row) {
        for (int lag = 0; lag <= order; lag++) {
            row.add(first + wrap(difference + lag), stencil[lag]);
        }
    }

    /** Returns an element of D theta. */
    public double difference(int difference, double[] theta, int first) {
        double sum = 0;
        for (int lag = 0; lag <= order; lag++) {
            sum += stencil[lag] * theta[first + wrap(difference + lag)];
        }
        return sum;
    }

    /** Returns the precision's diagonal entry for one coefficient: lambda z in the paper's Proposition 1. */
    public double diagonal(int coefficient, double[] omega, double lambda) {
        double sum = ridge;
        for (int lag = 0; lag <= order; lag++) {
            int difference = wrap(coefficient - lag + size);
            sum += difference < differences ? omega[difference] * stencil[lag] * stencil[lag] : 0;
        }
        return lambda * sum + floor;
    }

    /** Returns one element of the precision times theta: lambda (z theta - psi) in Proposition 1. */
    public double product(int coefficient, double[] theta, int first, double[] omega, double lambda) {
        double sum = ridge * theta[first + coefficient];
        for (int lag = 0; lag <= order; lag++) {
            int difference = wrap(coefficient - lag + size);
            if (difference < differences) {
                sum += omega[difference] * stencil[lag] * difference(difference, theta, first);
            }
        }
        return lambda * sum + floor * theta[first + coefficient];
    }

    /** Returns theta' P theta. */
    public double roughness(double[] theta, int first, double[] omega) {
        double sum = ridge * Kernels.dot(theta, first, theta, first, size);
        for (int i = 0; i < differences; i++) {
            double difference = difference(i, theta, first);
            sum += omega[i] * difference * difference;
        }
        return sum;
    }

    /** Returns the precision's quadratic form in theta, and subtracts half its gradient from the one given. */
    public double evaluate(double[] theta, int first, double[] omega, double lambda, double[] gradient) {
        double squares = 0;
        double pull = lambda * ridge + floor;
        for (int i = first; i < first + size; i++) {
            squares += theta[i] * theta[i];
            gradient[i] -= pull * theta[i];
        }
        return pull * squares + (order == 0 ? 0 : lambda * evaluateDifferences(theta, first, omega, lambda, gradient));
    }

    /** One pass, with a window of coefficients and of their unfinished gradients in locals. */
    private double evaluateDifferences(double[] theta, int first, double[] omega, double lambda, double[] gradient) {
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
            double t3 = theta[first + wrap(i + 3)];
            double difference = c0 * t0 + c1 * t1 + c2 * t2 + c3 * t3;
            double weighted = omega[i] * difference;
            sum += weighted * difference;
            gradient[first + i] -= lambda * (g0 + c0 * weighted);
            g0 = g1 + c1 * weighted;
            g1 = g2 + c2 * weighted;
            g2 = c3 * weighted;
            t0 = t1;
            t1 = t2;
            t2 = t3;
        }
        gradient[first + wrap(differences)] -= lambda * g0;
        gradient[first + wrap(differences + 1)] -= lambda * g1;
        gradient[first + wrap(differences + 2)] -= lambda * g2;
        return sum;
    }

    private int wrap(int coefficient) {
        return coefficient < size ? coefficient : coefficient - size;
    }
}
