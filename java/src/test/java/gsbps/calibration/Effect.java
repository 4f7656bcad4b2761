package gsbps.calibration;

import gsbps.model.Term;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;

/** A penalised term, as the simulator knows it. */
interface Effect {
    /** Returns the rows by coefficients matrix. */
    RealMatrix design();

    /** Returns the number of local weights in a draw. */
    int weightCount();

    /** Draws the local weights from their marginal prior, which is free of lambda. */
    double[] drawWeights(RandomGenerator random);

    /** Draws the coefficients from their prior, given the local weights and a lambda of 1. */
    double[] drawCoefficients(double[] omega, RandomGenerator random);

    /** Returns theta' P theta. */
    double roughness(double[] theta, double[] omega);

    /** Describes the same term to the code under test. */
    Term term();
}
