package gsbps.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.testing.Allocation;
import gsbps.testing.Slopes;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;

/** Holds a likelihood to an oracle, at a point: the coefficients, and then the parameters that no predictor gives. */
final class Trial {
    private final Model model;
    private final Likelihood.Evaluator data;
    private final double[] point;
    private final double[] theta;
    private final double[] parameters;

    Trial(Spec spec, double[] point) {
        model = spec.model();
        data = new Posterior(model).data;
        this.point = point;
        theta = Arrays.copyOf(point, model.layout.coefficients());
        parameters = Arrays.copyOfRange(point, theta.length, point.length);
        assertEquals(model.likelihood.parameters().size(), parameters.length);
    }

    static void assertRefused(String words, Spec spec) {
        String message =
                assertThrows(IllegalArgumentException.class, spec::model).getMessage();
        assertTrue(message.contains(words), message);
    }

    double value(double[] at) {
        double[] constants = Arrays.copyOfRange(at, theta.length, at.length);
        return data.evaluate(Arrays.copyOf(at, theta.length), constants, new double[theta.length], true)
                + model.likelihood.normaliser(constants);
    }

    double[] gradient(double[] coefficients, boolean withValue) {
        double[] gradient = new double[theta.length];
        data.evaluate(Arrays.copyOf(coefficients, theta.length), parameters, gradient, withValue);
        return gradient;
    }

    /** Holds the value to the oracle up to a constant, and the gradient and the conditionals to the value. */
    void assertMatches(ToDoubleFunction<double[]> oracle) {
        double gap = value(point) - oracle.applyAsDouble(point);
        for (int j = 0; j < point.length; j++) {
            double[] moved = Slopes.moved(point, j, 0.1);
            assertEquals(oracle.applyAsDouble(moved) + gap, value(moved), 1e-6, "value after a step in " + j);
        }
        for (boolean withValue : new boolean[] {true, false}) {
            double[] gradient = gradient(theta, withValue);
            for (int j = 0; j < theta.length; j++) {
                double slope = Slopes.of(this::value, point, j);
                assertEquals(slope, gradient[j], 1e-6 * (10 + Math.abs(slope)), "gradient " + j);
            }
        }
        assertConditionalsFollow();
    }

    /** The steps go to and fro between the predictors. */
    private void assertConditionalsFollow() {
        Likelihood.Conditionals conditionals = data.newConditionals();
        conditionals.moveTo(theta);
        double[] at = point;
        for (int turn = 0; turn < theta.length; turn++) {
            int j = turn % 2 == 0 ? turn / 2 : theta.length - 1 - turn / 2;
            conditionals.select(j, parameters);
            double rise = value(Slopes.moved(at, j, 0.05)) - value(at);
            assertEquals(rise, conditionals.at(0.05) - conditionals.at(0), 1e-7, "conditional " + j);
            if (model.likelihood.isLogConcave()) {
                assertEquals(gradient(at, false)[j], conditionals.slope(), 1e-7);
                assertEquals(-Slopes.of(x -> gradient(x, false)[j], at, j), conditionals.curvature(), 1e-6);
            }
            conditionals.at(-3);
            conditionals.take(0.02);
            at = Slopes.moved(at, j, 0.02);
        }
        assertEquals(value(at), conditionals.given(parameters) + model.likelihood.normaliser(parameters), 1e-7);
    }

    /** Returns minus the gradient's derivatives. */
    double[][] hessian() {
        double[][] hessian = new double[theta.length][];
        Arrays.setAll(
                hessian,
                j -> MathArrays.scale(
                        5e3,
                        MathArrays.ebeSubtract(
                                gradient(Slopes.moved(theta, j, -1e-4), false),
                                gradient(Slopes.moved(theta, j, 1e-4), false))));
        return hessian;
    }

    /** Returns the numbers that describe the curvature at some coefficients. */
    double[] description(double[] coefficients) {
        double[] curvature = new double[model.likelihood.curvatureLength()];
        data.addCurvature(coefficients, parameters, curvature);
        return curvature;
    }

    /** Returns the curvature on some terms, or on all if none is given, as a dense matrix. */
    double[][] curvature(int... terms) {
        double[] curvature = description(theta);
        double[][] matrix = new double[theta.length][theta.length];
        int[] chosen = terms.length > 0 ? terms : MathArrays.natural(model.termCount());
        model.likelihood.curvatureRows(curvature, chosen, (row, weight) -> {
            for (int a = 0; a < row.count(); a++) {
                for (int b = 0; b < row.count(); b++) {
                    matrix[row.column(a)][row.column(b)] += weight * row.value(a) * row.value(b);
                }
            }
        });
        return matrix;
    }

    void assertNoPassAllocates() {
        double[] gradient = new double[theta.length];
        double[] curvature = new double[model.likelihood.curvatureLength()];
        Likelihood.Conditionals conditionals = data.newConditionals();
        Allocation.assertNone(2, call -> {
            data.evaluate(theta, parameters, gradient, call % 2 == 0);
            data.addCurvature(theta, parameters, curvature);
            conditionals.moveTo(theta);
            conditionals.select(call % 2 * (theta.length - 1), parameters);
            conditionals.at(0.1);
            conditionals.take(0.1);
            conditionals.given(parameters);
        });
    }
}
