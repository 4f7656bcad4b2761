package gsbps.whitening;

/** Some coefficients in whitened coordinates z, which follow a hyperparameter if z is held. */
public interface HeldCurve {
    /** Returns the log density in z and the hyperparameters, up to a constant. */
    double logDensity();

    /** Returns the same with one hyperparameter changed. */
    double tryHyperparameter(int which, double value);

    /** Moves to the point that was tried last. */
    void acceptHyperparameter();
}
