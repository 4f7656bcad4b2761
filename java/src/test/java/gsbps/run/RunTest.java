package gsbps.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Family;
import gsbps.testing.Plans;
import gsbps.testing.Spec;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RunTest {
    private static final int FOR_EVER = 1_000_000_000;

    /** The first round holds the whole warm-up, so only cancellation can end it. */
    @ParameterizedTest
    @ValueSource(strings = {"blocked", "gibbs"})
    void closingEndsTheThreadsInMidRound(String sampler) throws InterruptedException {
        Set<Thread> workers = ConcurrentHashMap.newKeySet();
        Run run = newRun(Plans.additive(watched(() -> workers.add(Thread.currentThread())), sampler, FOR_EVER));
        workers.clear();
        run.start(FOR_EVER + 1, 1);
        while (workers.size() < 2 || run.progress() == 0) {
            assertTrue(run.poll(5).isEmpty());
        }
        run.close();
        for (Thread worker : workers) {
            assertTrue(worker.isDaemon());
            worker.join(30_000);
            assertFalse(worker.isAlive());
        }
    }

    static Stream<Throwable> failures() {
        return Stream.of(new ArithmeticException("planted"), new OutOfMemoryError("planted"));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void aFailureInOneWorkerIsRethrown(Throwable planted) {
        AtomicInteger calls = new AtomicInteger();
        Family failing = watched(() -> {
            if (calls.incrementAndGet() == 20_000) {
                throw planted;
            }
        });
        try (Run run = newRun(Plans.additive(failing, "blocked", 10))) {
            run.start(FOR_EVER, 1);
            assertSame(planted, assertThrows(Throwable.class, () -> drain(run)));
            assertTrue(run.isFinished());
        }
    }

    @Test
    void aRunCannotBeStartedTwiceAtOnceOrGoBack() throws InterruptedException {
        try (Run run = newRun(Plans.additive(Family.named("Poisson"), "blocked", 10))) {
            run.start(50, 1);
            assertThrows(IllegalStateException.class, () -> run.start(60, 1));
            drain(run);
            assertEquals(50, run.progress());
            assertThrows(IllegalArgumentException.class, () -> run.start(49, 1));
        }
    }

    private static void drain(Run run) throws InterruptedException {
        while (!run.isFinished()) {
            run.poll(100);
        }
    }

    private static Run newRun(Plan plan) {
        List<Chain> chains = IntStream.range(0, 2)
                .mapToObj(chain -> new Chain(plan, 1, chain, Spec.NONE, Spec.NONE))
                .toList();
        return new Run(plan, chains, 2);
    }

    /** Returns the Poisson family, with an action before each of its methods. */
    private static Family watched(Action action) {
        Family poisson = Family.named("Poisson");
        return (Family) Proxy.newProxyInstance(
                Family.class.getClassLoader(), new Class<?>[] {Family.class}, (proxy, method, arguments) -> {
                    action.run();
                    return method.invoke(poisson, arguments);
                });
    }

    private interface Action {
        void run() throws Throwable;
    }
}
