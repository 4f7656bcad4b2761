package gsbps.term;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import gsbps.testing.Spec;
import gsbps.testing.Splines;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasisTest {
    @ParameterizedTest
    @CsvSource({"4, false", "4, true", "13, false", "10, true"})
    void isCoxAndDeBoors(int k, boolean cyclic) {
        double[] x = Spec.positions(101);
        RealMatrix exact = Splines.basis(x, k, cyclic);
        Basis basis = new Basis(k, cyclic);
        for (int row = 0; row < x.length; row++) {
            double[] values = new double[k];
            for (int lag = 0; lag < Basis.SPAN; lag++) {
                values[basis.spline(basis.interval(x[row]), lag)] = basis.value(x[row], lag);
            }
            assertArrayEquals(exact.getRow(row), values, 1e-14);
        }
    }
}
