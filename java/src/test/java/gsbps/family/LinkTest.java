package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinkTest {
    @ParameterizedTest
    @EnumSource
    void theMeanItsInverseAndItsSlopeMatchTheLibrarys(Link link) {
        for (double eta : new double[] {-6, -0.8, 0.5, 2}) {
            double mean = Densities.mean(link.name().toLowerCase(Locale.ROOT), eta);
            assertEquals(mean, link.mean(eta), Double.isNaN(mean) ? 0 : 1e-12 * Math.abs(mean));
            if (!Double.isNaN(mean)) {
                assertEquals(1 - mean, link.rest(eta), 1e-12);
                assertEquals(eta, link.of(mean), 1e-9);
                assertEquals(1, link.slope(eta, mean) / Slopes.of(link::mean, eta), 1e-8);
            }
        }
    }
}
