package gsbps.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;

/** Counts the bytes that a task allocates. */
public final class Allocation {
    private Allocation() {}

    /**
     * The JVM itself allocates on a thread at times, when it links or recompiles, so one clean window is enough.
     *
     * @param task takes the number of its call, from 1
     */
    public static void assertNone(int window, IntConsumer task) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = -1;
        for (int done = 0; done < 8 && allocated != 0; done++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 1; i <= window; i++) {
                task.accept(done * window + i);
            }
            allocated = before > 0 ? threads.getCurrentThreadAllocatedBytes() - before : -1;
        }
        assertEquals(0, allocated);
    }
}
