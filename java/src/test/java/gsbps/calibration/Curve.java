package gsbps.calibration;

import gsbps.model.Adaptation;
import gsbps.model.Basis;
import gsbps.model.SmoothTerm;
import gsbps.model.Term;
import gsbps.testing.Splines;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;

/** A smooth, simulated with dense textbook matrices. */
final class Curve implements Effect {
    /** How a smooth departs from the paper's. Regions come on top of an adaptive penalty. */
    enum Trait {
        CENTRED,
        CYCLIC,
        ADAPTIVE,
        REGIONS
    }

    private static final int[] REGION_COUNTS = {2, 3, 5, 8};

    private final double[] positions;
    private final double[] by;
    private final int size;
    private final int order;
    private final List<Trait> traits;
    private final RealMatrix differences;

    /** The multipliers {@code by} may be empty. */
    Curve(double[] positions, double[] by, int size, int order, Trait... traits) {
        this.positions = positions;
        this.by = by;
        this.size = size;
        this.order = order;
        this.traits = List.of(traits);
        differences = Splines.differences(size, order, is(Trait.CYCLIC));
    }

    private boolean is(Trait trait) {
        return traits.contains(trait);
    }

    @Override
    public RealMatrix design() {
        RealMatrix basis = Splines.basis(positions, size, is(Trait.CYCLIC));
        return by.length == 0 ? basis : MatrixUtils.createRealDiagonalMatrix(by).multiply(basis);
    }

    @Override
    public int weightCount() {
        return is(Trait.ADAPTIVE) ? differences.getRowDimension() : 0;
    }

    /**
     * Integrating theta out leaves the factors' gamma densities times sqrt(prod(omega) / det(P)), which
     * is sampled by rejection. For m independent rows E of D, det(P) is at least epsilon^(k - m) det(E E')
     * times the product of their weights. Centring only takes a factor epsilon from det(P).
     */
    @Override
    public double[] drawWeights(RandomGenerator random) {
        if (!is(Trait.ADAPTIVE)) {
            return new double[0];
        }
        int first = is(Trait.CYCLIC) ? 1 : 0;
        int independent = weightCount() - first;
        RealMatrix rows = differences.getSubMatrix(first, weightCount() - 1, 0, size - 1);
        double bound = Math.pow(Priors.EPSILON, size - independent) * determinant(rows.multiply(rows.transpose()));
        while (true) {
            double[] omega = proposeWeights(random);
            double ratio = bound * StatUtils.product(omega, first, independent) / determinant(penalty(omega));
            if (random.nextDouble() < Math.sqrt(ratio)) {
                return omega;
            }
        }
    }

    private double[] proposeWeights(RandomGenerator random) {
        double[] omega = unitWeights();
        multiplyByFactors(omega, omega.length, Priors.ADAPTIVE_DF / 2, random);
        for (int i = 0; is(Trait.REGIONS) && i < REGION_COUNTS.length; i++) {
            multiplyByFactors(omega, Math.min(REGION_COUNTS[i], omega.length), Priors.REGION_SHAPE, random);
        }
        return omega;
    }

    /** A cyclic D's first row is left out of the bound, so the root of its weight goes into the proposal. */
    private void multiplyByFactors(double[] omega, int parts, double shape, RandomGenerator random) {
        for (int part = 0; part < parts; part++) {
            double factor = Priors.gamma(random, part == 0 && is(Trait.CYCLIC) ? shape + 0.5 : shape, shape);
            for (int i = part * omega.length / parts; i < (part + 1) * omega.length / parts; i++) {
                omega[i] *= factor;
            }
        }
    }

    /** A constant is an eigenvector of P, so taking the mean off is the same as conditioning on a sum of 0. */
    @Override
    public double[] drawCoefficients(double[] omega, RandomGenerator random) {
        RealVector theta = new ArrayRealVector(
                DoubleStream.generate(random::nextGaussian).limit(size).toArray());
        MatrixUtils.solveUpperTriangularSystem(new CholeskyDecomposition(penalty(omega)).getLT(), theta);
        return theta.mapSubtract(is(Trait.CENTRED) ? StatUtils.mean(theta.toArray()) : 0)
                .toArray();
    }

    @Override
    public double roughness(double[] theta, double[] omega) {
        RealVector vector = new ArrayRealVector(theta);
        return vector.dotProduct(penalty(omega).operate(vector));
    }

    private RealMatrix penalty(double[] omega) {
        double[] weights = is(Trait.ADAPTIVE) ? omega : unitWeights();
        RealMatrix penalty = Splines.penalty(differences, weights, Priors.EPSILON);
        // The Cholesky decomposition refuses even the asymmetry of rounding.
        return penalty.add(penalty.transpose()).scalarMultiply(0.5);
    }

    private double[] unitWeights() {
        return DoubleStream.generate(() -> 1)
                .limit(differences.getRowDimension())
                .toArray();
    }

    private static double determinant(RealMatrix matrix) {
        return new CholeskyDecomposition(matrix).getDeterminant();
    }

    @Override
    public Term term() {
        Adaptation adaptation = new Adaptation(
                is(Trait.ADAPTIVE) ? Priors.ADAPTIVE_DF : 0,
                is(Trait.REGIONS) ? Priors.REGION_SHAPE : Double.POSITIVE_INFINITY);
        SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(order, Experiment.PRIOR, adaptation);
        return new SmoothTerm(
                positions,
                by,
                new Basis(size, is(Trait.CYCLIC)),
                is(Trait.CENTRED) ? gsbps.testing.Spec.ones(size) : new double[0],
                smoothing);
    }
}
