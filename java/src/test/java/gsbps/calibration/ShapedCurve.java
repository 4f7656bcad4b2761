package gsbps.calibration;

import gsbps.term.ShapedTerm;
import gsbps.term.Term;
import gsbps.testing.Splines;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * A smooth with a shape, simulated as its prior is documented.
 *
 * @param latent the free smooth, which is centred
 * @param slope the sign of the slope, or 0
 * @param curvature the sign of the curvature, or 0
 */
record ShapedCurve(Curve latent, int slope, int curvature) implements Effect {
    @Override
    public RealMatrix design() {
        return latent.design();
    }

    @Override
    public int weightCount() {
        return 0;
    }

    @Override
    public Values draw(RandomGenerator random) {
        RealMatrix coordinates = coordinates();
        int signed = coordinates.getRowDimension() - (slope == 0 ? 2 : 1);
        while (true) {
            Values free = latent.draw(random);
            RealVector values = coordinates.operate(MatrixUtils.createRealVector(free.theta()));
            RealVector right = values.getSubVector(0, signed).map(value -> Math.max(0, value));
            double wrong = values.getSubVector(0, signed).getL1Norm() - right.getL1Norm();
            if (wrong < 2 * right.getL1Norm()) {
                values.setSubVector(0, right);
                RealVector theta = new LUDecomposition(coordinates).getSolver().solve(values);
                return new Values(theta.toArray(), free.lambdas()[0], free.deltas()[0], free.omega());
            }
        }
    }

    /** The signed differences, and last the centring. */
    private RealMatrix coordinates() {
        double[] centring = latent.term().centring();
        int size = centring.length;
        RealMatrix first = Splines.differences(size, 1, false).scalarMultiply(slope == 0 ? 1 : slope);
        RealMatrix all = MatrixUtils.createRealMatrix(size, size);
        all.setSubMatrix(first.getData(), 0, 0);
        if (curvature != 0) {
            all.setSubMatrix(
                    Splines.differences(size, 2, false)
                            .scalarMultiply(curvature)
                            .getData(),
                    0,
                    0);
            all.setRow(size - 2, first.getRow(slope == 0 ? (size - 1) / 2 : (slope == curvature ? 0 : size - 2)));
        }
        all.setRow(size - 1, centring);
        return all;
    }

    @Override
    public double roughness(double[] theta, double[] omega) {
        return latent.roughness(theta, omega);
    }

    @Override
    public Term term() {
        return new ShapedTerm(latent.term(), slope, curvature);
    }
}
