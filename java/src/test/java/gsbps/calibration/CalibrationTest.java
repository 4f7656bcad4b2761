package gsbps.calibration;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The first replicates of each experiment; tools/calibrate runs them all. */
class CalibrationTest {
    private static final int REPLICATES = 50;

    @ParameterizedTest(name = "{0}")
    @MethodSource("gsbps.calibration.Catalogue#all")
    void trueValuesRankUniformlyAmongTheDraws(Experiment experiment) {
        Verdict verdict = Verdict.of(experiment, REPLICATES);
        assertTrue(verdict.passes(), () -> "\n" + Verdict.HEADER + "\n" + verdict);
    }
}
