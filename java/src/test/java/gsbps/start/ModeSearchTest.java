package gsbps.start;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.model.Model;
import gsbps.testing.Series;
import gsbps.testing.SeriesMarginal;
import gsbps.whitening.Partition;
import org.junit.jupiter.api.Test;

/** The search against the peaks of {@link SeriesMarginal}. */
class ModeSearchTest {
    /** In log(lambda): two steps of the oracle's grid. */
    private static final double NEAR = 0.5;

    @Test
    void aPlainCurveHasOneMode() {
        double[] peaks = new SeriesMarginal(Series.PLAIN).peaks();
        assertEquals(1, peaks.length);
        Modes modes = search(Series.PLAIN);
        assertEquals(1, modes.count());
        assertFalse(modes.rugged);
        assertEquals(peaks[0], modes.get(0).centre[0], NEAR);
    }

    /** An ascent from a smooth start ends at the trend, and one from a wiggly start at the fast cycle. */
    @Test
    void theMiddleOfThreeModesIsFound() {
        Series series = Series.of(180, 64, 0.3, x -> x + 0.7 * Series.wave(8, x) + 0.6 * Series.wave(25, x));
        SeriesMarginal exact = new SeriesMarginal(series);
        double[] peaks = exact.peaks();
        assertEquals(3, peaks.length);
        assertEquals(0, exact.heightAt(peaks[1]));
        Modes modes = search(series);
        assertTrue(modes.rugged);
        assertEquals(peaks[1], modes.get(0).centre[0], NEAR);
    }

    private static Modes search(Series series) {
        Model model = series.spec().model();
        return ModeSearch.of(model, Partition.of(model));
    }
}
