package gsbps.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.family.Family;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.term.Adaptation;
import gsbps.term.Basis;
import gsbps.term.Prior;
import gsbps.term.SmoothTerm;
import gsbps.term.Term;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowLikelihoodTest {
    private static final Prior PRIOR = new Prior(1, 1, 1, 1, 1, 1e-6, 1e-5);
    private static final SmoothTerm.Smoothing PLAIN = new SmoothTerm.Smoothing(2, PRIOR, Adaptation.NONE);
    private static final double[] NONE = {};

    /** More than two chunks. */
    private static final int ROWS = 2500;

    private static final int GROUPS = 7;

    private final Random random = new Random(1);

    /** The sums below are free of the order in which the model keeps its rows; the response tells them apart. */
    @ParameterizedTest
    @CsvSource({"4, false", "4, true", "5, true", "23, false", "23, true"})
    void theSparseDesignMatchesTheDenseOne(int k, boolean cyclic) {
        double[] x = random.doubles(ROWS).toArray();
        x[0] = 0;
        x[1] = 1;
        double[] by = random.ints(ROWS, -1, 3).asDoubleStream().toArray();
        double[] linear = random.doubles(ROWS).toArray();
        double[] offset = random.doubles(ROWS).toArray();
        double[] y = random.doubles(ROWS).toArray();
        int[] groups = random.ints(ROWS, 0, GROUPS).toArray();
        List<Term> terms =
                List.of(new SmoothTerm(x, by, new Basis(k, cyclic), NONE, PLAIN), Spec.groupTerm(groups, GROUPS));
        Model model = model("Gaussian", y, NONE, new Predictor(offset, List.of(linear), terms, PRIOR));

        RealMatrix design = MatrixUtils.createRealMatrix(ROWS, 1 + k + GROUPS);
        RealMatrix basis = Splines.basis(x, k, cyclic);
        design.setColumn(0, linear);
        for (int row = 0; row < ROWS; row++) {
            design.setSubMatrix(new double[][] {MathArrays.scale(by[row], basis.getRow(row))}, row, 1);
            design.setEntry(row, 1 + k + groups[row], 1);
        }
        double[] theta = random.doubles(model.layout.coefficients(), -1, 1).toArray();
        double[] residuals = MathArrays.ebeSubtract(y, MathArrays.ebeAdd(design.operate(theta), offset));
        assertArrayEquals(design.preMultiply(residuals), gradient(model, theta), 1e-9);
    }

    /** Returns X' W (y - eta). */
    private static double[] gradient(Model model, double[] theta) {
        double[] gradient = new double[theta.length];
        RowLikelihood likelihood = (RowLikelihood) model.likelihood;
        for (int chunk = 0; chunk < likelihood.design.chunks(); chunk++) {
            double[] y = likelihood.responses[chunk];
            double[] weights = likelihood.weights[chunk];
            double[] eta = new double[y.length];
            likelihood.design.predict(chunk, theta, eta);
            Arrays.setAll(eta, i -> weights[i] * (y[i] - eta[i]));
            likelihood.design.addGradient(chunk, eta, gradient);
        }
        return gradient;
    }

    private static Model model(String family, double[] y, double[] weights, Predictor predictor) {
        return RowLikelihood.model(new Observations(Family.named(family), y, weights), predictor, PRIOR);
    }

    @Test
    void poolingMergesEqualPredictorsOnlyAndDropsRowsOfNoWeight() {
        double[] x = random.ints(ROWS, 0, 11).mapToDouble(i -> i / 10.0).toArray();
        double[] offset = random.ints(ROWS, 0, 2).asDoubleStream().toArray();
        double[] weights = random.ints(ROWS, 0, 4).asDoubleStream().toArray();
        double[] y = random.ints(ROWS, 0, 9).asDoubleStream().toArray();
        List<Term> terms = List.of(new SmoothTerm(x, NONE, new Basis(8, false), NONE, PLAIN));
        Model pooled = model("Poisson", y, weights, new Predictor(offset, List.of(), terms, PRIOR));
        Model whole = model("Student", y, weights, new Predictor(offset, List.of(), terms, PRIOR));

        assertEquals(22, pooled.rows());
        assertEquals(Arrays.stream(weights).filter(weight -> weight > 0).count(), whole.rows());
        double[] theta = random.doubles(8).toArray();
        assertArrayEquals(gradient(whole, theta), gradient(pooled, theta), 1e-8);
    }
}
