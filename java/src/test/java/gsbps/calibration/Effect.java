package gsbps.calibration;

import gsbps.term.Term;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;

/** A penalised term, as the simulator knows it. */
interface Effect {
    /** The values of the term's parameters. */
    record Values(double[] theta, double lambda, double delta, double[] omega) {}

    /** Returns the rows by coefficients matrix. */
    RealMatrix design();

    /** Returns the number of local weights in a draw. */
    int weightCount();

    /** Draws all of the term's parameters from their joint prior. */
    Values draw(RandomGenerator random);

    /** Returns theta' P theta. */
    double roughness(double[] theta, double[] omega);

    /** Describes the same term to the code under test. */
    Term term();
}
