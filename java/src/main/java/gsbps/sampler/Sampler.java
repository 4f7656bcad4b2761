package gsbps.sampler;

/**
 * One chain's Markov kernel. After warm-up, an iteration depends only on its number, the position
 * and the random stream, so a chain resumes exactly from those.
 */
public interface Sampler {
    /** Makes the iteration with the given number, counted from 1 with warm-up included. */
    void iterate(int iteration);

    /** Writes the current draw, followed by its log posterior up to a constant. */
    void report(double[] draw);

    /** Returns the arithmetic done so far, in units of about a nanosecond that do not depend on the machine. */
    long work();

    /** Returns the position, exactly, on the sampler's own scales. */
    double[] position();

    /** Goes to a position that {@link #position} gave. */
    void moveTo(double[] position);
}
