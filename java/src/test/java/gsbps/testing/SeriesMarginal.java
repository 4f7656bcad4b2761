package gsbps.testing;

import gsbps.term.Prior;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The exact marginal posterior of a {@link Series}' log(lambda), on a grid that cannot miss a mode. The coefficients
 * are integrated out with dense matrices, and log(sigma) by the trapezoid rule.
 */
public final class SeriesMarginal {
    private static final double STEP = 0.25;
    private static final int POINTS = 125;
    private static final double[] LOG_SIGMAS =
            IntStream.range(0, 300).mapToDouble(i -> -4 + 0.02 * i).toArray();

    /** The middles of cells, the last of which ends at the prior's cut-off. */
    private final double[] logLambdas = new double[POINTS];

    private final double[] heights = new double[POINTS];
    private final RealVector y;

    /** The intercept, then the smooth in the eigenvectors of its penalty, whose eigenvalues come in the same order. */
    private final RealMatrix design;

    private final double[] roughness;

    public SeriesMarginal(Series series) {
        int k = series.k();
        y = new ArrayRealVector(series.y());
        RealMatrix span = Splines.complement(Spec.ones(k));
        RealMatrix differences = Splines.differences(k, 2, false).multiply(span);
        EigenDecomposition penalty =
                new EigenDecomposition(differences.transpose().multiply(differences));
        RealMatrix basis = Splines.basis(Spec.positions(y.getDimension()), k, false);
        design = MatrixUtils.createRealMatrix(y.getDimension(), k);
        design.setColumn(0, Spec.ones(y.getDimension()));
        design.setSubMatrix(basis.multiply(span).multiply(penalty.getV()).getData(), 0, 1);
        roughness = new double[k];
        // The last eigenvalue is the slope's, which is 0 but for rounding.
        System.arraycopy(penalty.getRealEigenvalues(), 0, roughness, 1, k - 2);
        Arrays.setAll(logLambdas, i -> Math.log(Prior.LARGEST_LAMBDA) - STEP * (POINTS - i - 0.5));
        RealMatrix gram = design.transpose().multiply(design);
        Arrays.setAll(heights, i -> height(logLambdas[i], gram));
    }

    /** With the columns scaled to a prior variance of 1, one eigendecomposition serves every sigma. */
    private double height(double logLambda, RealMatrix gram) {
        Prior prior = Series.PRIOR;
        double lambda = Math.exp(logLambda);
        double[] spreads = Arrays.stream(roughness)
                .map(value -> 1 / Math.sqrt(lambda * value + prior.tau()))
                .toArray();
        RealMatrix scaling = MatrixUtils.createRealDiagonalMatrix(spreads);
        EigenDecomposition scaled =
                new EigenDecomposition(scaling.multiply(gram).multiply(scaling));
        double[] projections =
                scaled.getVT().operate(scaling.operate(design.preMultiply(y))).toArray();
        double[] logs = Arrays.stream(LOG_SIGMAS)
                .map(logSigma -> givenSigma(logSigma, scaled.getRealEigenvalues(), projections))
                .toArray();
        double top = StatUtils.max(logs);
        return top
                + Math.log(
                        Arrays.stream(logs).map(value -> Math.exp(value - top)).sum())
                + StatUtils.sumLog(spreads)
                + (spreads.length - 2 + prior.nu()) / 2 * logLambda
                - (prior.nu() / 2 + prior.deltaShape()) * Math.log(prior.deltaRate() + prior.nu() * lambda / 2);
    }

    private double givenSigma(double logSigma, double[] eigenvalues, double[] projections) {
        double variance = Math.exp(2 * logSigma);
        double squares = y.dotProduct(y);
        double logDeterminant = 2 * y.getDimension() * logSigma;
        for (int j = 0; j < eigenvalues.length; j++) {
            squares -= projections[j] * projections[j] / (variance + eigenvalues[j]);
            logDeterminant += Math.log1p(eigenvalues[j] / variance);
        }
        return -(logDeterminant + squares / variance) / 2 + logSigma - Math.log1p(variance);
    }

    /** Returns the posterior mean of a function of log(lambda). */
    public double mean(DoubleUnaryOperator function) {
        double top = StatUtils.max(heights);
        double mass = 0;
        double sum = 0;
        for (int i = 0; i < POINTS; i++) {
            mass += Math.exp(heights[i] - top);
            sum += Math.exp(heights[i] - top) * function.applyAsDouble(logLambdas[i]);
        }
        return sum / mass;
    }

    /** Returns the log density at the nearest point of the grid, less its largest value. */
    public double heightAt(double logLambda) {
        return heights[(int) Math.round((logLambda - logLambdas[0]) / STEP)] - StatUtils.max(heights);
    }

    /** Returns the local maxima in log(lambda), in rising order. */
    public double[] peaks() {
        return turningPoints(1);
    }

    /** Returns the local minima likewise. */
    public double[] valleys() {
        return turningPoints(-1);
    }

    private double[] turningPoints(int sign) {
        return IntStream.range(1, POINTS - 1)
                .filter(i -> sign * (heights[i] - heights[i - 1]) > 0 && sign * (heights[i] - heights[i + 1]) > 0)
                .mapToDouble(i -> logLambdas[i])
                .toArray();
    }
}
