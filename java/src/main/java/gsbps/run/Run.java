package gsbps.run;

import gsbps.math.Require;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * Runs chains on background threads, in rounds that end with all chains at one iteration. A round
 * is short in time and small in memory, so the heap never holds all draws and a cancelled run loses
 * little. Where rounds end has no effect on the draws.
 */
public final class Run implements AutoCloseable {
    /** The most values of one chain in a batch. Larger arrays cost page faults on their way to R. */
    private static final int BATCH_VALUES = 1 << 16;

    /** The most values of all chains in a batch, unless one draw of each is more. */
    static final int MOST_VALUES = 1 << 19;

    private static final double ROUND_NANOS = 2e8;
    private static final int FIRST_ROUND = 16;

    /** Rounds grow by no more than this, since one short timing is unreliable. */
    private static final int MOST_GROWTH = 64;

    private static final int STOP_MILLIS = 400;
    private static final Batch END = new Batch(-1, 0);

    private final Plan plan;
    private final List<Chain> chains;
    private final ExecutorService coordinator = Executors.newSingleThreadExecutor(new Daemons());
    private final int threads;
    private final ExecutorService workers;
    private final BlockingQueue<Batch> ready = new ArrayBlockingQueue<>(1);
    private volatile Throwable failure;
    private long roundLength;
    private boolean finished = true;

    /** Prepares to run chains that are all at one iteration. */
    public Run(Plan plan, List<Chain> chains, int threads) {
        this.plan = plan;
        this.chains = List.copyOf(chains);
        Require.atLeast("The number of chains", chains.size(), 1);
        for (Chain chain : chains) {
            Require.that(chain.iteration() == iteration(), "Saved chains", "equally long", chain.iteration());
        }
        this.threads = Math.min(Require.atLeast("The number of threads", threads, 1), chains.size());
        workers = Executors.newFixedThreadPool(this.threads, new Daemons());
        roundLength = FIRST_ROUND + (long) Math.max(0, plan.warmup() - iteration());
    }

    /** Starts to go on to an iteration, and returns at once. */
    public void start(int last, int thin) {
        if (!finished) {
            throw new IllegalStateException("The chains are still running.");
        }
        Require.that(last >= iteration() && last < Integer.MAX_VALUE, "The last iteration", "still ahead", last);
        Require.atLeast("thin", thin, 1);
        finished = false;
        coordinator.execute(new Rounds(last, thin));
    }

    /** Waits a while for the next batch, and rethrows what made a chain fail. */
    public Optional<Batch> poll(int milliseconds) throws InterruptedException {
        Batch batch = finished ? null : ready.poll(milliseconds, TimeUnit.MILLISECONDS);
        if (batch == null || batch.length() >= 0) {
            return Optional.ofNullable(batch);
        }
        finished = true;
        Throwable cause = failure;
        if (cause instanceof Error error) {
            throw error;
        }
        if (cause != null) {
            throw cause instanceof RuntimeException known ? known : new IllegalStateException(cause);
        }
        return Optional.empty();
    }

    /** Returns whether every batch has been taken. */
    public boolean isFinished() {
        return finished;
    }

    /** Returns the mean number of iterations made. */
    public double progress() {
        double sum = 0;
        for (Chain chain : chains) {
            sum += chain.iteration();
        }
        return sum / chains.size();
    }

    /** Stops the threads, waiting briefly for any that are at work. */
    @Override
    public void close() {
        coordinator.shutdownNow();
        workers.shutdownNow();
        try {
            if (!finished) {
                workers.awaitTermination(STOP_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        ready.clear();
    }

    private int iteration() {
        return chains.get(0).iteration();
    }

    private Batch runRound(int last, int thin) throws InterruptedException, ExecutionException {
        int from = iteration();
        long affordable = Math.max(1, Math.min(BATCH_VALUES, MOST_VALUES / chains.size()) / (plan.drawLength() + 1));
        int to = (int) Math.min(Math.min(last, from + roundLength), Math.max(from, plan.warmup()) + affordable * thin);
        Round round = new Round(chains, plan.drawLength(), to, thin);
        long started = System.nanoTime();
        for (Future<Batch> worker : workers.invokeAll(Collections.nCopies(threads, round))) {
            worker.get();
        }
        double growth = Math.min(MOST_GROWTH, ROUND_NANOS / (System.nanoTime() - started + 1));
        roundLength = Math.max(1, (long) ((to - from) * growth));
        return round.batch;
    }

    private final class Rounds implements Runnable {
        private final int last;
        private final int thin;

        Rounds(int last, int thin) {
            this.last = last;
            this.thin = thin;
        }

        @Override
        public void run() {
            try {
                runAll();
                ready.put(END);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        private void runAll() throws InterruptedException {
            try {
                do {
                    ready.put(runRound(last, thin));
                } while (iteration() < last);
            } catch (ExecutionException e) {
                failure = e.getCause();
            } catch (RuntimeException | Error e) {
                failure = e;
            }
        }
    }

    /** Daemon threads never keep the process alive. */
    private static final class Daemons implements ThreadFactory {
        @Override
        public Thread newThread(Runnable task) {
            Thread thread = new Thread(task, "gsbps-sampler");
            thread.setDaemon(true);
            return thread;
        }
    }
}
