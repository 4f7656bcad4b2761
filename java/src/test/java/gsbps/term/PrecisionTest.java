package gsbps.term;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Parameter;
import gsbps.input.Implementations;
import gsbps.input.Inputs;
import gsbps.math.SparseRow;
import gsbps.testing.CorrelatedSlopes;
import gsbps.testing.Dense;
import gsbps.testing.DensePrior;
import gsbps.testing.Penalties;
import gsbps.testing.Products;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import gsbps.testing.StationarySeries;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The priors of products, against dense matrices. */
class PrecisionTest {
    private static final double TAU = 0.3;
    private static final int TRIALS = 10;

    private final RandomGenerator random = new MersenneTwister(1);

    static Stream<Named<DensePrior>> priors() {
        RealMatrix[] roots = {
            Splines.differences(5, 2, false), Splines.differences(4, 3, true), Splines.differences(6, 1, false)
        };
        double[] x = Spec.positions(9);
        return Stream.of(
                Named.of("surface", Penalties.tensor(TAU, roots[0], roots[1])),
                Named.of("volume", Penalties.tensor(TAU, roots)),
                Named.of("interaction", Products.interaction(TAU, x, x, 5).prior()),
                Named.of("curves", Penalties.curves(3, 6, 3, false)),
                Named.of("cyclic curves", Penalties.curves(2, 5, 2, true)),
                Named.of("uncorrelated slopes", Penalties.uncorrelatedSlopes(4, 3)),
                Named.of("2 slopes", new CorrelatedSlopes(3, 2)),
                Named.of("3 slopes", new CorrelatedSlopes(2, 3)),
                Named.of("5 slopes", new CorrelatedSlopes(2, 5)),
                Named.of("series", new StationarySeries(new double[][] {{1, 2, 3, 5, 8, 9}, {4}, {0, 1, 3}})),
                Named.of("uneven series", new StationarySeries(new double[][] {{0, 0.1, 1.1, 2, 7}, {3, 3.5}})));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("priors")
    void theRootsAddUpToTheDenseMatrix(DensePrior prior) {
        Precision precision = precision(prior);
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] values = draw(prior);
            RealMatrix expected = dense(prior, values);
            assertEquals(0, sumOfRoots(precision, values).subtract(expected).getNorm() / expected.getNorm(), 1e-11);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("priors")
    void theLogDeterminantIsRightUpToAConstant(DensePrior prior) {
        Precision precision = precision(prior);
        double[] errors = Stream.generate(() -> draw(prior))
                .limit(TRIALS)
                .mapToDouble(values -> precision.logDeterminant(values) - Dense.logDeterminant(dense(prior, values)))
                .toArray();
        assertEquals(StatUtils.min(errors), StatUtils.max(errors), 1e-8);
    }

    @Test
    void alsoWhereAProductOfEigenvaluesWouldOverflow() {
        DensePrior prior = Penalties.tensor(TAU, Splines.differences(2, 1, false), Splines.differences(80, 1, false));
        double[] lambdas = {2, 1e5};
        assertEquals(
                Dense.logDeterminant(dense(prior, lambdas)), precision(prior).logDeterminant(lambdas), 1e-7);
    }

    /** No ridge can make up for a diagonal entry of 0. */
    @Test
    void correlatedSlopesKeepAPositiveDiagonalAtTheLimitsOfLambda() {
        double[] values = {Prior.SMALLEST_LAMBDA, Prior.LARGEST_LAMBDA, 0.5};
        assertTrue(sumOfRoots(precision(new CorrelatedSlopes(1, 2)), values).getEntry(0, 0) > 0);
    }

    /** A gamma conditional needs the determinant to be a power of lambda, and the matrix to be linear in it. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("priors")
    void aLambdaIsConjugateJustIfTheDenseMatrixSaysSo(DensePrior prior) {
        Precision precision = precision(prior);
        assertEquals(prior.lambdas(), precision.lambdas());
        for (int lambda = 0; lambda < prior.lambdas(); lambda++) {
            double[] values = draw(prior);
            RealMatrix[] at = new RealMatrix[3];
            for (int step = 0; step < at.length; step++) {
                values[lambda] = 1 + step;
                at[step] = dense(prior, values);
            }
            double power = (Dense.logDeterminant(at[1]) - Dense.logDeterminant(at[0])) / Math.log(2);
            double bend = at[0].add(at[2]).subtract(at[1].scalarMultiply(2)).getNorm();
            assertEquals(Math.abs(power - precision.rank(lambda)) + bend < 1e-8, precision.isConjugate(lambda));
        }
    }

    /** The first two moments of each parameter's density are those of the oracle's draws. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("priors")
    void correlationsAreUniformAPriori(DensePrior prior) {
        Precision precision = precision(prior);
        assertEquals(prior.parameters(), precision.parameters().size());
        List<double[]> draws =
                Stream.generate(() -> prior.drawParameters(random)).limit(2000).toList();
        for (int j = 0; j < prior.parameters(); j++) {
            for (int power = 1; power <= 2; power++) {
                double[] powers = powers(draws, j, power);
                double error = Math.sqrt(StatUtils.variance(powers) / powers.length);
                assertEquals(
                        StatUtils.mean(powers), moment(precision.parameters().get(j), power), 4.5 * error);
            }
        }
    }

    private static double[] powers(List<double[]> draws, int j, int power) {
        return draws.stream().mapToDouble(draw -> Math.pow(draw[j], power)).toArray();
    }

    private static double moment(Parameter parameter, int power) {
        double mass = 0;
        double sum = 0;
        for (int node = -400; node <= 400; node++) {
            double natural = parameter.toNatural(node / 20.0);
            double density = Math.exp(parameter.logPrior(node / 20.0, natural));
            mass += density;
            sum += density * Math.pow(natural, power);
        }
        return sum / mass;
    }

    private static Precision precision(DensePrior prior) {
        Inputs inputs = new Inputs();
        prior.arrays().forEach(inputs::put);
        Prior constants = new Prior(1, 1, 1, 1, 1, 0, TAU);
        return Implementations.create(Precision.class, "gsbps.term", prior.type(), inputs, constants);
    }

    private double[] draw(DensePrior prior) {
        DoubleStream lambdas =
                DoubleStream.generate(() -> Math.exp(random.nextGaussian())).limit(prior.lambdas());
        return DoubleStream.concat(lambdas, Arrays.stream(prior.drawParameters(random)))
                .toArray();
    }

    private static RealMatrix dense(DensePrior prior, double[] values) {
        return prior.matrix(
                Arrays.copyOf(values, prior.lambdas()), Arrays.copyOfRange(values, prior.lambdas(), values.length));
    }

    private static RealMatrix sumOfRoots(Precision precision, double[] values) {
        double[] weights = new double[precision.roots().size()];
        double[][] rowWeights =
                precision.roots().stream().map(root -> Spec.ones(root.rows())).toArray(double[][]::new);
        precision.weigh(values, weights);
        precision.weighRows(values, rowWeights);
        RealMatrix sum = MatrixUtils.createRealMatrix(precision.size(), precision.size());
        for (int root = 0; root < weights.length; root++) {
            for (int row = 0; row < rowWeights[root].length; row++) {
                SparseRow entries = new SparseRow();
                precision.roots().get(root).append(row, 0, entries);
                double weight = weights[root] * rowWeights[root][row];
                for (int a = 0; a < entries.count(); a++) {
                    for (int b = 0; b < entries.count(); b++) {
                        sum.addToEntry(
                                entries.column(a), entries.column(b), weight * entries.value(a) * entries.value(b));
                    }
                }
            }
        }
        return sum;
    }
}
