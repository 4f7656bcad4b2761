package gsbps.calibration;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The program behind tools/calibrate: runs the experiments whose names contain its argument. */
public final class Calibration {
    private static final int REPLICATES = 1000;
    private static final int NO_SUCH_EXPERIMENT = 2;
    /** Not 1, the status of a crash, which must not count as a fault caught. */
    private static final int MISCALIBRATED = 3;

    private Calibration() {}

    public static void main(String[] arguments) {
        List<Experiment> chosen = Catalogue.all().stream()
                .filter(experiment -> experiment.toString().contains(arguments[0]))
                .toList();
        if (chosen.isEmpty()) {
            System.err.println("No experiment has \"" + arguments[0] + "\" in its name. They are " + Catalogue.all());
            System.exit(NO_SUCH_EXPERIMENT);
        }
        System.out.printf(Locale.ROOT, "An experiment fails if p < %.2g.%n", Verdict.THRESHOLD);
        System.out.println(Verdict.HEADER);
        boolean calibrated = true;
        for (Experiment experiment : chosen) {
            Verdict verdict = Verdict.of(experiment, REPLICATES);
            System.out.println(verdict);
            printFamilyParameters(experiment.scenario().mechanism, verdict.ranks());
            calibrated &= verdict.passes();
        }
        System.exit(calibrated ? 0 : MISCALIBRATED);
    }

    /** The published sampler draws these from its grid, so they are the first place to look for its bias. */
    private static void printFamilyParameters(Mechanism mechanism, Map<String, Ranks> ranks) {
        for (String name : mechanism.parameters()) {
            Ranks own = ranks.get(name);
            System.out.printf(
                    Locale.ROOT,
                    "%49.2f %9.3f  %-14s %6.1f %7.1f%n",
                    own.autocorrelation(),
                    own.coverage(),
                    name,
                    own.shift(),
                    own.spread());
        }
    }
}
