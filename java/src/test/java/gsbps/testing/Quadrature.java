package gsbps.testing;

import gsbps.model.Model;
import gsbps.run.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The mean and covariance of a smooth density in up to five dimensions, by the trapezoid rule on a lattice in a ball.
 * Each pass whitens the coordinates with the moments of the one before.
 */
public final class Quadrature {
    private RealVector mean;
    private RealMatrix covariance;

    private final ToDoubleFunction<double[]> logDensity;
    private final int size;
    private RealMatrix root;
    private double atCentre;
    private double mass;
    private double[] first;
    private double[][] second;

    public Quadrature(ToDoubleFunction<double[]> logDensity, int size) {
        this.logDensity = logDensity;
        this.size = size;
        mean = new ArrayRealVector(size);
        covariance = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.1);
        for (int pass = 0; pass < 5; pass++) {
            pass(1.2, 4.5);
        }
        // Three dimensions can afford to follow the exponential tails of a family's parameters.
        pass(size > 3 ? 0.9 : 0.6, size > 3 ? 7 : 12);
    }

    /** Holds both samplers to the mean and variance of some columns, each on the scale given; returns their draws. */
    public List<double[][]> assertMatches(Model model, int[] columns, List<DoubleUnaryOperator> scales) {
        List<double[][]> runs = new ArrayList<>();
        for (String sampler : List.of("blocked", "gibbs")) {
            double[][] draws = Plans.sample(new Plan(model, sampler, Plans.DENSE_GRID, 250), 20_000);
            for (int i = 0; i < columns.length; i++) {
                double centre = mean.getEntry(i);
                double sd = Math.sqrt(covariance.getEntry(i, i));
                DoubleUnaryOperator standard = scales.get(i).andThen(value -> (value - centre) / sd);
                String what = sampler + ", column " + columns[i];
                Estimate.of(draws[columns[i]], standard).assertAgrees(new Estimate(0, 0), 0.05, "mean: " + what);
                Estimate.of(draws[columns[i]], standard.andThen(z -> z * z))
                        .assertAgrees(new Estimate(1, 0), 0.07, "variance: " + what);
            }
            runs.add(draws);
        }
        return runs;
    }

    private void pass(double step, double radius) {
        root = new CholeskyDecomposition(covariance).getL();
        atCentre = logDensity.applyAsDouble(mean.toArray());
        mass = 0;
        first = new double[size];
        second = new double[size][size];
        visit(new double[size], 0, step, radius * radius);
        mean = new ArrayRealVector(first).mapDivide(mass);
        covariance =
                MatrixUtils.createRealMatrix(second).scalarMultiply(1 / mass).subtract(mean.outerProduct(mean));
    }

    private void visit(double[] z, int axis, double step, double room) {
        if (axis == size) {
            add(mean.add(new ArrayRealVector(root.operate(z), false)).toArray());
            return;
        }
        int reach = (int) (Math.sqrt(Math.max(0, room)) / step);
        for (int i = -reach; i <= reach; i++) {
            z[axis] = i * step;
            visit(z, axis + 1, step, room - z[axis] * z[axis]);
        }
    }

    private void add(double[] x) {
        double weight = Math.exp(logDensity.applyAsDouble(x) - atCentre);
        mass += weight;
        for (int i = 0; i < size; i++) {
            first[i] += weight * x[i];
            for (int j = 0; j < size; j++) {
                second[i][j] += weight * (x[i] * x[j]);
            }
        }
    }
}
