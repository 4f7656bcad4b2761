package gsbps.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Spec;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Saved fits pin these places, so they are spelt out. */
class DrawLayoutTest {
    @Test
    void aDrawAndAPositionKeepTheirOrders() {
        double[] x = Spec.positions(4);
        DrawLayout layout = new Spec("Student", x, Spec.NONE)
                .column(Spec.ones(4))
                .smooth(x, Spec.NONE, 6, 2, Spec.ones(6), false, new double[] {6, 3})
                .groups(new int[] {0, 1, 2, 0}, 3)
                .model()
                .layout;
        assertArrayEquals(
                new int[] {0, 1, 7, 10},
                IntStream.range(0, 4).map(layout::first).toArray());
        // lambda, delta and four omegas; lambda and delta; sigma and df
        assertArrayEquals(
                new int[] {10, 16, 18, 19},
                IntStream.range(0, 4).map(layout::place).toArray());
        assertEquals(12, layout.placeOfLocalWeights(1));
        assertEquals(20, layout.drawLength());
        // Two lambdas, sigma and df; then four own factors, and regions in layers of 2, 3, 4 and 4
        assertArrayEquals(
                new int[] {10, 11, 12, 13},
                IntStream.range(0, 4).map(layout::saved).toArray());
        assertEquals(14, layout.savedFactors(1));
        assertEquals(31, layout.savedLength());
    }
}
