package gsbps.bridge;

import java.util.concurrent.ForkJoinPool;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Short work on several threads. Java's common pool belongs to the whole R session, and its threads linger. */
final class Shares {
    private Shares() {}

    /** Does the shares numbered from 0, each on a thread, and returns when all are done. */
    static void run(int count, IntConsumer share) {
        if (count == 1) {
            share.accept(0);
            return;
        }
        ForkJoinPool pool = new ForkJoinPool(count);
        try {
            pool.submit(() -> IntStream.range(0, count).parallel().forEach(share))
                    .join();
        } finally {
            pool.shutdownNow();
        }
    }
}
