package gsbps.calibration;

import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import java.util.List;
import org.apache.commons.math3.random.RandomGenerator;

/** How data arise from a {@link Scenario}'s predictors: a likelihood, as the simulator knows it. */
interface Mechanism {
    /** The values of the predictors, of which the second may be empty, and of the parameters. */
    record Given(double[] first, double[] second, double[] parameters) {}

    /** Returns the names of the parameters that no predictor gives. */
    List<String> parameters();

    double[] drawParameters(RandomGenerator random);

    boolean hasSecondPredictor();

    /** Returns 1 if there is a second predictor with an intercept, and else 0. */
    default int secondIntercepts() {
        return 0;
    }

    /** Returns all that is observed, one number for each row. */
    double[] draw(Given given, RandomGenerator random);

    /** See {@link Response#isOrdinary}. */
    boolean isOrdinary(double[] y);

    /** Returns the log likelihood, up to a term that depends on the data alone. */
    double logLikelihood(double[] y, Given given);

    /** Describes the same likelihood to the code under test. */
    Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior);
}
