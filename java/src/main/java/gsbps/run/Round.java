package gsbps.run;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Takes all chains to one iteration. Every thread calls the same round, and the chains queue for the
 * threads again after each slice, so that a slow chain leaves no thread idle for long.
 */
final class Round implements Callable<Batch> {
    private static final int SLICES = 8;

    /** Complete once every call has returned. */
    final Batch batch;

    private final List<Chain> chains;
    private final int from;
    private final int to;
    private final int thin;
    private final double[][] draws;
    private final Queue<Integer> waiting = new ConcurrentLinkedQueue<>();

    Round(List<Chain> chains, int drawLength, int to, int thin) {
        this.chains = chains;
        this.to = to;
        this.thin = thin;
        Chain first = chains.get(0);
        from = first.iteration();
        batch = new Batch(first.keptBy(to, thin) - first.keptBy(from, thin), chains.size());
        draws = new double[chains.size()][batch.length() * (drawLength + 1)];
        for (int number = 0; number < chains.size(); number++) {
            waiting.add(number);
        }
    }

    @Override
    public Batch call() {
        for (Integer number = waiting.poll(); number != null; number = waiting.poll()) {
            Chain chain = chains.get(number);
            int slice = Math.min(to - chain.iteration(), 1 + (to - from) / SLICES);
            chain.advance(chain.iteration() + slice, thin, from, draws[number]);
            if (chain.iteration() < to) {
                waiting.add(number);
            } else {
                batch.set(number, draws[number], chain.save(), chain.work());
            }
        }
        return batch;
    }
}
