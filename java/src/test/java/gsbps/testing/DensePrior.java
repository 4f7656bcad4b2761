package gsbps.testing;

import java.util.Map;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;

/** A precision from its textbook definition, as a dense matrix. */
public interface DensePrior {
    /** Returns the name of the class under test. */
    String type();

    /** Returns the arrays that this class reads. */
    Map<String, double[]> arrays();

    /** Returns the number of lambdas. */
    int lambdas();

    /** Returns the number of other hyperparameters. */
    default int parameters() {
        return 0;
    }

    /** Draws those from their prior. */
    default double[] drawParameters(RandomGenerator random) {
        return Spec.NONE;
    }

    /** Returns the precision. */
    RealMatrix matrix(double[] lambdas, double[] parameters);
}
