package gsbps.family;

/** The part of a data set's log likelihood that depends on the family's parameters alone. */
@FunctionalInterface
public interface Normaliser {
    /** For families without parameters. */
    Normaliser NONE = parameters -> 0;

    /** Returns the value, up to a constant. Several threads may call this at once. */
    double at(double[] parameters);
}
