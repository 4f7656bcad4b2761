package gsbps.sampler;

/** A local maximum of the scales' marginal posterior, as {@link Laplace} sees it. */
final class Mode {
    /** A state at the maximum, from {@link State#save}. */
    final double[] position;

    /** By scale, its value and its standard deviation given the others. */
    final double[] centre;

    final double[] widths;
    final double height;

    /** The log of the mode's posterior mass, up to a constant. */
    final double logMass;

    Mode(double[] position, double[] centre, double[] widths, double height) {
        this.position = position;
        this.centre = centre;
        this.widths = widths;
        this.height = height;
        double logVolume = 0;
        for (double width : widths) {
            logVolume += Math.log(width);
        }
        logMass = height + logVolume;
    }

    /** Returns how many widths some scales are from the centre in all, leaving one of them out. */
    double distance(double[] scales, int omitted) {
        double sum = 0;
        for (int scale = 0; scale < centre.length; scale++) {
            sum += scale == omitted ? 0 : Math.abs(scales[scale] - centre[scale]) / widths[scale];
        }
        return sum;
    }

    /** Returns whether a scale's value here would be a poor one in another mode. */
    boolean differs(Mode other, int scale) {
        return Math.abs(centre[scale] - other.centre[scale]) > Math.min(widths[scale], other.widths[scale]) / 2;
    }
}
