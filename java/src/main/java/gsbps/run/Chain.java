package gsbps.run;

import gsbps.math.Cancellation;
import gsbps.math.RandomStream;
import gsbps.math.Require;
import gsbps.posterior.Sampler;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * One chain: its sampler, its random stream and how far it has come. Only this class knows about
 * thinning and storage. Iteration t is kept when t - warmup is a positive multiple of the thinning.
 *
 * <p>A saved state is the iteration, the stream's eight words and the sampler's position. Fits
 * store it, so its layout is fixed. It holds no tuning: resuming replays the warm-up to relearn that.
 */
public final class Chain {
    private static final int POSITION_START = 1 + Long.BYTES;

    private final Plan plan;
    private final int number;
    private final RandomStream random;
    private final double[] init;
    private final double[] saved;
    private Sampler sampler;
    private long workAtStart;
    private volatile int iteration;

    /** Creates the chain of some number, from starting values and a saved state, either of which may be empty. */
    public Chain(Plan plan, long seed, int number, double[] init, double[] saved) {
        if (saved.length > 0) {
            Require.that(
                    saved.length > POSITION_START && saved[0] >= plan.warmup(),
                    "A saved state",
                    "past warm-up",
                    saved[0]);
            iteration = (int) saved[0];
        }
        this.plan = plan;
        this.number = number;
        random = new RandomStream(seed, number);
        this.init = init.clone();
        this.saved = saved.clone();
    }

    /** Returns the number of iterations made. */
    int iteration() {
        return iteration;
    }

    /** Returns how many of the first iterations are kept. */
    int keptBy(int last, int thin) {
        return Math.max(0, last - plan.warmup()) / thin;
    }

    /**
     * Goes on to an iteration, and writes the kept draws with their log posteriors into a column-major
     * matrix whose first row is the first draw kept after iteration {@code origin}.
     */
    void advance(int last, int thin, int origin, double[] draws) {
        if (sampler == null) {
            start();
        }
        double[] draw = new double[plan.drawLength() + 1];
        int count = draws.length / draw.length;
        int kept = keptBy(iteration, thin) - keptBy(origin, thin);
        for (int t = iteration + 1; t <= last; t++) {
            Cancellation.check();
            sampler.iterate(t);
            iteration = t;
            if (t > plan.warmup() && (t - plan.warmup()) % thin == 0) {
                sampler.report(draw);
                for (int j = 0; j < draw.length; j++) {
                    draws[j * count + kept] = draw[j];
                }
                kept++;
            }
        }
    }

    private void start() {
        sampler = plan.start(number, init, random);
        if (saved.length > 0) {
            for (int t = 1; t <= plan.warmup(); t++) {
                sampler.iterate(t);
            }
            random.restore(Arrays.copyOfRange(saved, 1, POSITION_START));
            sampler.moveTo(Arrays.copyOfRange(saved, POSITION_START, saved.length));
        }
        workAtStart = sampler.work();
    }

    /** Returns the work of the iterations that this object has made, a replayed warm-up aside. */
    long work() {
        return sampler.work() - workAtStart;
    }

    double[] save() {
        double[] position = sampler.position();
        return DoubleBuffer.allocate(POSITION_START + position.length)
                .put(iteration)
                .put(random.save())
                .put(position)
                .array();
    }
}
