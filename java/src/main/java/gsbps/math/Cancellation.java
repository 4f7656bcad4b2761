package gsbps.math;

import java.util.concurrent.CancellationException;

/** Lets long computations stop when their thread is interrupted. */
public final class Cancellation {
    private Cancellation() {}

    /** Throws if the current thread has been asked to stop. */
    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Sampling was interrupted.");
        }
    }
}
