package gsbps.bridge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.bridge.GeneratedLikelihood.Form;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.Statistics;

/** Awkward data end in finite draws or, seldom, in an error that is a sentence for users. */
class GeneratedDataTest {
    private static final int DRAWS = 10;
    private static final double MOST_PERCENT_OF_ERRORS = 2;
    private static final int MOST_COSTLY_ROWS = Integer.getInteger("costly.rows", 15);

    @Provide
    Arbitrary<GeneratedData> dataSets() {
        Arbitrary<GeneratedLikelihood> likelihoods = Arbitraries.frequencyOf(
                        Tuple.of(3, Arbitraries.just(Form.PLAIN)),
                        Tuple.of(1, Arbitraries.of(Form.PREDICTED, Form.LINKED, Form.CENSORED, Form.HAZARDS)))
                .flatMap(form -> Arbitraries.of(form.families()).map(family -> new GeneratedLikelihood(form, family)));
        Arbitrary<Integer> rows = Arbitraries.frequencyOf(
                Tuple.of(30, between(3, 10)),
                Tuple.of(64, between(11, 150)),
                Tuple.of(5, between(151, 2000)),
                Tuple.of(1, Arbitraries.just(10_000)));
        return Combinators.combine(
                        likelihoods,
                        Arbitraries.of(GeneratedData.Terms.class),
                        Arbitraries.of(GeneratedData.Trouble.class),
                        rows,
                        between(-6, 12),
                        between(4, 30),
                        between(1, 1_000_000))
                .as((likelihood, terms, trouble, count, logMean, k, seed) -> new GeneratedData(
                        likelihood,
                        terms,
                        trouble,
                        likelihood.isCostly() ? Math.min(count, MOST_COSTLY_ROWS) : count,
                        logMean,
                        k,
                        seed));
    }

    private static Arbitrary<Integer> between(int lowest, int highest) {
        return Arbitraries.integers().between(lowest, highest).withDistribution(RandomDistribution.uniform());
    }

    @Property(seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void theBlockedSamplerCopes(@ForAll("dataSets") GeneratedData data) {
        assertCopes(data, "blocked", 30);
    }

    @Property(seed = "2", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void thePublishedSamplerCopes(@ForAll("dataSets") GeneratedData data) {
        assertCopes(data, "gibbs", 0);
    }

    private static void assertCopes(GeneratedData data, String sampler, int warmup) {
        String outcome = "finite";
        try {
            for (double[] column : data.spec().sample(sampler, warmup, DRAWS)) {
                assertEquals(
                        DRAWS, Arrays.stream(column).filter(Double::isFinite).count());
            }
        } catch (ArithmeticException | IllegalArgumentException e) {
            assertTrue(e.getMessage().matches("[A-Z].* .*\\."), e::toString);
            outcome = e.getMessage() + " " + data;
        }
        Statistics.collect(outcome);
        Statistics.coverage(checker -> checker.check("finite").percentage(p -> p >= 100 - MOST_PERCENT_OF_ERRORS));
    }
}
