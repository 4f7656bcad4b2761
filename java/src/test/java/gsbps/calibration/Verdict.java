package gsbps.calibration;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * What one experiment showed. Bonferroni's bound shares the false-alarm rate evenly among all the
 * experiments of the catalogue, however few are run, and each one's share among its quantities.
 *
 * @param experiment what was run
 * @param ranks by test quantity
 */
record Verdict(Experiment experiment, Map<String, Ranks> ranks) {
    /** The greatest chance that exact samplers fail anywhere in the catalogue. */
    static final double FALSE_ALARM_RATE = 0.01;

    static final double THRESHOLD = FALSE_ALARM_RATE / Catalogue.all().size();
    static final String HEADER =
            "experiment                    thin  tested  lag-1  coverage  worst quantity  shift  spread        p";

    static Verdict of(Experiment experiment, int replicates) {
        return new Verdict(experiment, experiment.run(replicates));
    }

    boolean passes() {
        return pValue() >= THRESHOLD;
    }

    private double pValue() {
        return Math.min(1, ranks.size() * ranks.get(worst()).pValue());
    }

    private String worst() {
        Comparator<String> byPValue =
                Comparator.comparingDouble(name -> ranks.get(name).pValue());
        return ranks.keySet().stream().min(byPValue).orElseThrow();
    }

    private DoubleStream each(ToDoubleFunction<Ranks> figure) {
        return ranks.values().stream().mapToDouble(figure);
    }

    /** Returns a line to go under {@link #HEADER}. */
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%-29s %4d %7d %6.2f %9.3f  %-14s %6.1f %7.1f %8.2g  %s",
                experiment,
                experiment.thin(),
                ranks.size(),
                each(Ranks::autocorrelation).max().orElseThrow(),
                each(Ranks::coverage).average().orElseThrow(),
                worst(),
                ranks.get(worst()).shift(),
                ranks.get(worst()).spread(),
                pValue(),
                passes() ? "pass" : "FAIL");
    }
}
