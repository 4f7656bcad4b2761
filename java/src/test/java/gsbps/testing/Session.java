package gsbps.testing;

import gsbps.bridge.Bridge;
import java.nio.DoubleBuffer;
import java.util.concurrent.TimeUnit;

/** Prepared chains, whose batches are gathered into whole columns. */
public final class Session implements AutoCloseable {
    /** No run of the tests comes near this; one that does has hung. */
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(3);

    public final Bridge bridge;
    private final int chains;
    private final int columns;

    /** Takes one state for each chain: empty, or saved. */
    public Session(Spec spec, String sampler, int warmup, int threads, double[]... states) {
        bridge = spec.describe();
        chains = states.length;
        for (int chain = 0; chain < chains; chain++) {
            bridge.putArrays(
                    new String[] {"chains." + (chain + 1) + ".state"}, new int[] {states[chain].length}, states[chain]);
        }
        bridge.putArrays(
                new String[] {"chains", "warmup", "seed.high", "seed.low"},
                new int[] {1, 1, 1, 1},
                new double[] {chains, warmup, 0, 1});
        bridge.putTexts(new String[] {"sampler"}, new String[] {sampler});
        columns = bridge.prepare(threads) + 1;
    }

    /** Goes on to an iteration; returns the new draws by chain and parameter. */
    public double[][][] run(int last, int thin) {
        double[][][] draws = new double[chains][columns][0];
        long started = System.nanoTime();
        bridge.run(last, thin);
        for (int length = await(); length >= 0; length = await()) {
            if (System.nanoTime() - started > PATIENCE_NANOS) {
                throw new AssertionError("The run does not end.");
            }
            for (int chain = 0; length > 0 && chain < chains; chain++) {
                append(draws[chain], bridge.draws(chain), length);
            }
        }
        return draws;
    }

    private static void append(double[][] draws, double[] batch, int length) {
        for (int j = 0; j < draws.length; j++) {
            draws[j] = DoubleBuffer.allocate(draws[j].length + length)
                    .put(draws[j])
                    .put(batch, j * length, length)
                    .array();
        }
    }

    private int await() {
        try {
            return bridge.await(1000);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        bridge.close();
    }
}
