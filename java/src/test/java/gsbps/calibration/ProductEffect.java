package gsbps.calibration;

import gsbps.term.Term;
import gsbps.testing.Dense;
import gsbps.testing.Product;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.util.MathArrays;

/** A surface, random curves or slopes, or a series. Their densities are normalised exactly, so nothing is tilted. */
record ProductEffect(Product product) implements Effect {
    @Override
    public RealMatrix design() {
        return product.design();
    }

    @Override
    public int weightCount() {
        return 0;
    }

    @Override
    public int lambdaCount() {
        return product.prior().lambdas();
    }

    @Override
    public int parameterCount() {
        return product.prior().parameters();
    }

    @Override
    public Values draw(RandomGenerator random) {
        double[] deltas = DoubleStream.generate(() -> Priors.delta(random))
                .limit(lambdaCount())
                .toArray();
        double[] lambdas =
                Arrays.stream(deltas).map(delta -> Priors.lambda(random, delta)).toArray();
        double[] parameters = product.prior().drawParameters(random);
        RealMatrix span =
                product.centred() ? Splines.complement(Spec.ones(product.size())) : Dense.identity(product.size());
        RealMatrix precision = span.transpose()
                .multiply(product.prior().matrix(lambdas, parameters))
                .multiply(span);
        RealVector coordinates = new ArrayRealVector(DoubleStream.generate(random::nextGaussian)
                .limit(span.getColumnDimension())
                .toArray());
        MatrixUtils.solveUpperTriangularSystem(Dense.cholesky(precision).getLT(), coordinates);
        return new Values(span.operate(coordinates).toArray(), lambdas, deltas, parameters, Spec.NONE);
    }

    @Override
    public double penalty(Values values) {
        RealMatrix precision = product.prior().matrix(values.lambdas(), values.parameters());
        return MathArrays.linearCombination(values.theta(), precision.operate(values.theta()));
    }

    @Override
    public Term term() {
        return product.term(Priors.withEpsilon(0));
    }
}
