package gsbps.gibbs;

import gsbps.input.Inputs;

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

    /** Reads the constants by their names in R. */
    public static Control of(Inputs inputs) {
        return new Control(
                inputs.number("ars_spread"),
                inputs.integer("ars_points"),
                inputs.number("bracket_margin"),
                inputs.integer("grid_points"),
                inputs.number("grid_cutoff"),
                inputs.text("grid").equals("dense"));
    }

    AdaptiveRejectionSampler newRejectionSampler() {
        return new AdaptiveRejectionSampler(arsSpread, arsPoints, bracketMargin);
    }

    GriddySampler newGriddySampler() {
        return new GriddySampler(gridPoints, gridCutoff, denseGrid);
    }
}
