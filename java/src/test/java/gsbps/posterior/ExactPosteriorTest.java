package gsbps.posterior;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.family.Family;
import gsbps.family.Parameter;
import gsbps.testing.Densities;
import gsbps.testing.Quadrature;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both samplers against quadrature. The priors are strong, so that a fault in one would show. */
class ExactPosteriorTest {
    private static final double DELTA_SHAPE = 12;
    private static final double DELTA_RATE = 9;
    private static final double NU = 10;
    private static final double RHO_SHAPE = 3;
    private static final double RHO_RATE = 1.5;
    private static final double EPSILON = 0.2;
    private static final double TAU = 2;
    private static final double[] PRIOR = {DELTA_SHAPE, DELTA_RATE, NU, RHO_SHAPE, RHO_RATE, EPSILON, TAU};

    private static final double[] X = Spec.positions(6);
    private static final double[] COUNTS = {0, 2, 1, 6, 3, 0};
    private static final double[] SHARES = {0, 0.25, 0.25, 1, 0.75, 0.75};
    private static final double[] LEVELS = {0, 2, 1, 1, 2, 0};
    private static final double[] MEASURES = {0.3, 1.1, 0.6, 3.5, 1.4, 2.2};
    private static final double[] AMOUNTS = {0, 1.1, 0, 3.5, 0, 0};
    private static final double[] WEIGHTS = {4, 4, 8, 1, 4, 4};
    private static final DoubleUnaryOperator SAME = x -> x;

    @Test
    void thePapersModel() {
        RealMatrix basis = Splines.basis(X, 4, false);
        RealMatrix penalty = Splines.penalty(Splines.differences(4, 2, false), Spec.ones(2), EPSILON);
        assertExact(
                new Spec("Poisson", COUNTS, WEIGHTS).smooth(X, 4, 2, false),
                x -> {
                    double[] theta = Arrays.copyOf(x, 4);
                    return logLikelihood("Poisson", COUNTS, basis.operate(theta)) + termPrior(penalty, theta, 4, x[4]);
                },
                new int[] {0, 1, 2, 3, 4},
                List.of(SAME, SAME, SAME, SAME, Math::log));
    }

    @Test
    void anInterceptAndACentredSmooth() {
        RealMatrix basis = Splines.basis(X, 4, false);
        RealMatrix penalty = Splines.penalty(Splines.differences(4, 1, false), Spec.ones(3), EPSILON);
        Spec spec =
                new Spec("BinomialLogit", SHARES, WEIGHTS).column(Spec.ones(6)).smooth(X, 4, 1, true);
        List<double[][]> runs = assertExact(
                spec,
                x -> {
                    double[] theta = {x[1], x[2], x[3], -x[1] - x[2] - x[3]};
                    double[] eta = Arrays.stream(basis.operate(theta))
                            .map(value -> value + x[0])
                            .toArray();
                    double prior = termPrior(penalty, theta, 3, x[4]) - TAU * x[0] * x[0] / 2;
                    return logLikelihood("BinomialLogit", SHARES, eta) + prior;
                },
                new int[] {0, 1, 2, 3, 5},
                List.of(SAME, SAME, SAME, SAME, Math::log));
        for (double[][] draws : runs) {
            for (int i = 0; i < draws[0].length; i++) {
                assertEquals(0, draws[1][i] + draws[2][i] + draws[3][i] + draws[4][i], 1e-9);
            }
        }
    }

    @Test
    void randomInterceptsAndANoiseScale() {
        int[] groups = {0, 0, 0, 1, 1, 1};
        assertExact(
                new Spec("Gaussian", MEASURES, WEIGHTS).groups(groups, 2),
                x -> {
                    double sigma = Math.exp(x[3]);
                    double[] eta =
                            Arrays.stream(groups).mapToDouble(group -> x[group]).toArray();
                    return logLikelihood("Gaussian", MEASURES, eta, sigma)
                            + lambdaPrior(x[0] * x[0] + x[1] * x[1], 2, x[2])
                            + Densities.logPrior("sigma", sigma, RHO_SHAPE, RHO_RATE)
                            + x[3];
                },
                new int[] {0, 1, 2, 4},
                List.of(SAME, SAME, Math::log, Math::log));
    }

    /** The sampling scale and its Jacobian are the main code's, which the families' contract tests. */
    @ParameterizedTest
    @MethodSource("gsbps.testing.Densities#families")
    void anInterceptInEveryFamily(String name) {
        Family family = Family.named(name);
        double[] y = responses(family);
        List<Parameter> parameters = family.parameters(RHO_SHAPE, RHO_RATE);
        List<DoubleUnaryOperator> scales = new ArrayList<>(List.of(SAME));
        parameters.forEach(parameter -> scales.add(parameter::toFree));
        assertExact(
                new Spec(name, y, WEIGHTS).column(Spec.ones(6)),
                x -> {
                    double prior = -TAU * x[0] * x[0] / 2;
                    double[] values = new double[parameters.size()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = parameters.get(i).toNatural(x[i + 1]);
                        prior += parameters.get(i).logPrior(x[i + 1], values[i]);
                    }
                    return prior + logLikelihood(name, y, MathArrays.scale(x[0], Spec.ones(6)), values);
                },
                MathArrays.natural(scales.size()),
                scales);
    }

    private static double[] responses(Family family) {
        if (family.supports(3.5)) {
            return family.supports(0) && !family.supports(-1) ? AMOUNTS : MEASURES;
        }
        return family.supports(6) ? COUNTS : family.supports(0.25) ? SHARES : LEVELS;
    }

    private static List<double[][]> assertExact(
            Spec spec, ToDoubleFunction<double[]> logPosterior, int[] columns, List<DoubleUnaryOperator> scales) {
        return new Quadrature(logPosterior, columns.length)
                .assertMatches(spec.prior(PRIOR).model(), columns, scales);
    }

    private static double logLikelihood(String family, double[] y, double[] eta, double... parameters) {
        double sum = 0;
        for (int i = 0; i < y.length; i++) {
            sum += Densities.logLikelihood(family, y[i], WEIGHTS[i], eta[i], parameters);
        }
        return sum;
    }

    private static double termPrior(RealMatrix penalty, double[] theta, int rank, double logLambda) {
        return lambdaPrior(MathArrays.linearCombination(theta, penalty.operate(theta)), rank, logLambda);
    }

    /** The joint prior of a term's coefficients and log(lambda), with delta's gamma integral done. */
    private static double lambdaPrior(double quadratic, int rank, double logLambda) {
        double lambda = Math.exp(logLambda);
        return (rank + NU) / 2 * logLambda
                - lambda * quadratic / 2
                - (NU / 2 + DELTA_SHAPE) * Math.log(DELTA_RATE + NU * lambda / 2);
    }
}
