package gsbps.calibration;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The first replicates of most experiments; tools/calibrate runs them all. */
class CalibrationTest {
    private static final int REPLICATES = 50;

    /** Grids over rows that need special functions, and any sampler that needs a series or a continued fraction. */
    private static final String SLOW = "(zinb|hurdle|beta|tweedie|predicted|link|censored).*/gibbs"
            + "|(predicted-power|censored-(gamma|beta|student))/blocked";

    static Stream<Experiment> quick() {
        return Catalogue.all().stream()
                .filter(experiment -> !experiment.toString().matches(SLOW));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("quick")
    void trueValuesRankUniformlyAmongTheDraws(Experiment experiment) {
        Verdict verdict = Verdict.of(experiment, REPLICATES);
        assertTrue(verdict.passes(), () -> "\n" + Verdict.HEADER + "\n" + verdict);
    }
}
