package gsbps.posterior;

import gsbps.math.RandomStream;

/**
 * Reversible Hamiltonian paths from a chain's state. Each makes a turn, an angle of which a quarter circle gives an
 * independent draw from a Gaussian, in some steps; it returns its log acceptance ratio, or minus infinity.
 */
public interface Trajectory {
    /** Draws the momentum with which the next paths set out. */
    void drawMomentum(RandomStream random);

    /** Follows a path from the state to a candidate. */
    double setOut(int steps, double turn);

    /** Follows a path from the candidate with its momentum reversed, and leaves the candidate as it is. */
    double turnBack(int steps, double turn);

    /** Moves the state to the candidate. */
    void accept();
}
