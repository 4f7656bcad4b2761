package gsbps.calibration;

import gsbps.term.Adaptation;
import gsbps.term.Basis;
import gsbps.term.SmoothTerm;
import gsbps.term.Term;
import gsbps.testing.Dense;
import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** A smooth, simulated with dense textbook matrices. */
final class Curve implements Effect {
    /** How a smooth departs from the paper's. */
    enum Trait {
        CENTRED,
        /** Centred with unequal weights. */
        WEIGHTED,
        /** With epsilon = 0: tau is on the diagonal, where lambda does not multiply it. */
        FLOORED,
        CYCLIC,
        ADAPTIVE,
        /** On top of an adaptive penalty. */
        REGIONS
    }

    private static final int[] REGION_COUNTS = {2, 3, 5, 8};

    private final double[] positions;
    private final double[] by;
    private final int size;
    private final int order;
    private final List<Trait> traits;
    private final RealMatrix differences;
    private final double[] centring;

    /** Orthonormal columns that span the coefficients which the centring allows. */
    private final RealMatrix span;

    /** The multipliers {@code by} may be empty. */
    Curve(double[] positions, double[] by, int size, int order, Trait... traits) {
        this.positions = positions;
        this.by = by;
        this.size = size;
        this.order = order;
        this.traits = List.of(traits);
        differences = Splines.differences(size, order, is(Trait.CYCLIC));
        centring = new double[is(Trait.CENTRED) || is(Trait.WEIGHTED) ? size : 0];
        Arrays.setAll(centring, j -> is(Trait.WEIGHTED) ? 0.2 + j * j % 7 : 1);
        span = centring.length == 0 ? MatrixUtils.createRealIdentityMatrix(size) : Splines.complement(centring);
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
     * On the span, of dimension d, the precision is Q = lambda D' Omega D + c I, where c is lambda epsilon or tau.
     * Integrating theta out tilts the gamma priors by sqrt(lambda^rank prod(omega) / det(Q)), so delta, lambda and the
     * weights are drawn together, by rejection. For m independent rows E of D, det(Q) is at least c^(d - m) lambda^m
     * det(E E') times the product of their weights, and that has lambda^rank in it under either prior.
     */
    @Override
    public Values draw(RandomGenerator random) {
        RealMatrix all = differences.multiply(span);
        int first = is(Trait.CYCLIC) ? 1 : 0;
        int independent = all.getRowDimension() - first;
        int dimension = span.getColumnDimension();
        RealMatrix rows = all.getSubMatrix(first, all.getRowDimension() - 1, 0, dimension - 1);
        double volume = Dense.cholesky(rows.multiply(rows.transpose())).getDeterminant();
        while (true) {
            double delta = Priors.delta(random);
            double lambda = Priors.lambda(random, delta);
            double[] omega = is(Trait.ADAPTIVE) ? proposeWeights(random) : unitWeights();
            double[] precisions = MathArrays.scale(lambda, omega);
            double diagonal = is(Trait.FLOORED) ? Priors.TAU : lambda * Priors.EPSILON;
            CholeskyDecomposition root = Dense.cholesky(Splines.penalty(all, precisions, diagonal));
            double bound = Math.pow(diagonal, dimension - independent)
                    * volume
                    * StatUtils.product(precisions, first, independent);
            boolean untilted = !is(Trait.FLOORED) && !is(Trait.ADAPTIVE);
            if (untilted || random.nextDouble() < Math.sqrt(bound / root.getDeterminant())) {
                return new Values(drawCoefficients(root, random), lambda, delta, Arrays.copyOf(omega, weightCount()));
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

    private double[] drawCoefficients(CholeskyDecomposition root, RandomGenerator random) {
        RealVector coordinates = new ArrayRealVector(DoubleStream.generate(random::nextGaussian)
                .limit(span.getColumnDimension())
                .toArray());
        MatrixUtils.solveUpperTriangularSystem(root.getLT(), coordinates);
        return span.operate(coordinates).toArray();
    }

    @Override
    public double roughness(double[] theta, double[] omega) {
        RealMatrix penalty = Splines.penalty(differences, is(Trait.ADAPTIVE) ? omega : unitWeights(), epsilon());
        return MathArrays.linearCombination(theta, penalty.operate(theta));
    }

    private double epsilon() {
        return is(Trait.FLOORED) ? 0 : Priors.EPSILON;
    }

    private double[] unitWeights() {
        return DoubleStream.generate(() -> 1)
                .limit(differences.getRowDimension())
                .toArray();
    }

    @Override
    public Term term() {
        Adaptation adaptation = new Adaptation(
                is(Trait.ADAPTIVE) ? Priors.ADAPTIVE_DF : 0,
                is(Trait.REGIONS) ? Priors.REGION_SHAPE : Double.POSITIVE_INFINITY);
        SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(order, Priors.withEpsilon(epsilon()), adaptation);
        return new SmoothTerm(positions, by, new Basis(size, is(Trait.CYCLIC)), centring, smoothing);
    }
}
