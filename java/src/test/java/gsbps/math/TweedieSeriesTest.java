package gsbps.math;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** At y = 1 the dispersion sets the term m at which the series peaks, and with it the way in which it is summed. */
class TweedieSeriesTest {
    private final TweedieSeries series = TweedieSeries.ofThread();

    /** Returns the log density at y = 1 and a mean of 1. */
    private double logDensity(double peak, double power) {
        return series.logNormaliser(0, dispersion(peak, power), power) - peak / (power - 1);
    }

    private static double dispersion(double peak, double power) {
        return 1 / (peak * (2 - power));
    }

    /** The steps shrink towards the power's limits. Smaller ones would be lost in the rounding of a long series. */
    private double slopeByPower(double peak, double power) {
        double unit = (power - 1) * (2 - power);
        return Slopes.of(step -> series.logNormaliser(0, dispersion(peak, power), power + step * unit), 0) / unit;
    }

    /** The direct sum is longest just under a peak of 200 (power - 1), where its table of ratios must suffice. */
    @ParameterizedTest
    @ValueSource(doubles = {1.01, 1.05, 1.3, 1.5, 1.9, 1.99})
    void bothSumsMatchAMixtureOfGammas(double power) {
        double edge = 200 * (power - 1);
        for (double peak : new double[] {1e-9, 0.05, 0.7, 1.4, 6, 0.99999 * edge, 1.00001 * edge, 333.3, 2e4}) {
            DoubleUnaryOperator exact = u -> Densities.tweedie(1, 1, dispersion(peak * Math.exp(u), power), power);
            double rounding = 1e-10 + 1e-14 * peak / (power - 1) * Math.log(2 + peak);
            assertEquals(exact.applyAsDouble(0), logDensity(peak, power), rounding, "at " + peak);
            double meanTerm = series.meanTerm();
            double byPower = series.slopeByPower(0, power);
            double slope = 10 * Slopes.of(u -> exact.applyAsDouble(u / 10), 0);
            assertEquals(peak + (power - 1) * slope, meanTerm, 1e-6 * (1 + peak), "at " + peak);
            assertEquals(slopeByPower(peak, power), byPower, 1e-6 * (1 + Math.abs(byPower)), "at " + peak);
        }
    }

    /** More rows than a batch holds, in no order, with peaks on both sides of the direct sum's limit. */
    @ParameterizedTest
    @ValueSource(doubles = {1.01, 1.05, 1.3, 1.5, 1.9, 1.99})
    void rowsSummedSideBySideMatchRowsSummedSingly(double power) {
        Random random = new Random(1);
        double[] logY = random.doubles(300, -30, 8).toArray();
        double[] logWeights = random.doubles(300, -2, 2).toArray();
        for (double dispersion : new double[] {1e-4, 0.3, 5, 1e6}) {
            double sum = 0;
            for (int i = 0; i < logY.length; i++) {
                sum += series.logNormaliser(logY[i], dispersion / Math.exp(logWeights[i]), power);
            }
            assertEquals(sum, series.sumOverRows(logY, logWeights, dispersion, power), 1e-11 * Math.abs(sum));
        }
    }

    /** With a huge peak the response is normal, so its log density falls by 1/2 with the log of the dispersion. */
    @ParameterizedTest
    @ValueSource(doubles = {1.01, 1.5, 1.99})
    void hugePeaksGiveTheNormalLimitOnBothSidesOfTheApproximation(double power) {
        double edge = 1e10 / Math.min(1, (2 - power) / (power - 1));
        for (double peak : new double[] {edge / 100, 0.99 * edge, 1.01 * edge}) {
            double rounding = 1e-6 + 8 * Math.ulp(peak / (power - 1)) * Math.log(peak);
            assertEquals(-Math.log(2 * Math.PI * dispersion(peak, power)) / 2, logDensity(peak, power), rounding);
            assertEquals(0.5, (series.meanTerm() - peak) / (power - 1), rounding);
            // That limit does not depend on the power, so the series changes as peak / (power - 1) does.
            double slope = peak / (power - 1) * (1 / (2 - power) - 1 / (power - 1));
            assertEquals(slope, series.slopeByPower(0, power), rounding / ((power - 1) * (2 - power)));
        }
    }
}
