package gsbps.sampler;

import gsbps.univariate.AdaptiveRejectionSampler;
import gsbps.univariate.GriddySampler;

/**
 * The constants of the published sampler.
 *
 * @param arsSpread standard deviations from the mode to the outer abscissae
 * @param arsPoints number of abscissae at first
 * @param bracketMargin widening of the mode's bracket
 * @param gridPoints size of a Griddy-Gibbs grid
 * @param gridCutoff log of the density at a grid's ends over that at the mode
 * @param denseGrid whether grids are dense where the mass is, with continuous draws
 */
public record Control(
        double arsSpread, int arsPoints, double bracketMargin, int gridPoints, double gridCutoff, boolean denseGrid) {
    /** The values of Gressani and Eilers. */
    public static final Control PUBLISHED = new Control(2, 5, 1, 100, Math.log(0.01), false);

    AdaptiveRejectionSampler newRejectionSampler() {
        return new AdaptiveRejectionSampler(arsSpread, arsPoints, bracketMargin);
    }

    GriddySampler newGriddySampler() {
        return new GriddySampler(gridPoints, gridCutoff, denseGrid);
    }
}
