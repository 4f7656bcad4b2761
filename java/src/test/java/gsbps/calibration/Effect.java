package gsbps.calibration;

import gsbps.term.Term;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;

/** A penalised term, as the simulator knows it. */
interface Effect {
    /** The values of the term's unknowns; {@code parameters} are those that follow the lambdas. */
    record Values(double[] theta, double[] lambdas, double[] deltas, double[] parameters, double[] omega) {
        Values(double[] theta, double lambda, double delta, double[] omega) {
            this(theta, new double[] {lambda}, new double[] {delta}, new double[0], omega);
        }
    }

    /** Returns the rows by coefficients matrix. */
    RealMatrix design();

    /** Returns the number of local weights in a draw. */
    int weightCount();

    /** Returns the number of lambdas. */
    default int lambdaCount() {
        return 1;
    }

    /** Returns the number of other hyperparameters, such as correlations. */
    default int parameterCount() {
        return 0;
    }

    /** Draws all of the term's parameters from their joint prior. */
    Values draw(RandomGenerator random);

    /** Returns theta' P theta, where P is what a lone lambda multiplies. */
    default double roughness(double[] theta, double[] omega) {
        return StatUtils.sumSq(theta);
    }

    /** Returns the quadratic form of the prior. */
    default double penalty(Values values) {
        return values.lambdas[0] * roughness(values.theta, values.omega);
    }

    /** Describes the same term to the code under test. */
    Term term();
}
