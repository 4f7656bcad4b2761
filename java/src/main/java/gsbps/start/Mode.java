package gsbps.start;

import gsbps.posterior.Crest;
import gsbps.posterior.State;
import java.util.List;

/** A local maximum of the hyperparameters' marginal posterior, as {@link LaplaceMarginal} sees it. */
public final class Mode {
    /** A state at the maximum, from {@link State#save}. */
    public final double[] position;

    /** By hyperparameter, its value and its standard deviation given the others. */
    public final double[] centre;

    public final double[] widths;
    /** The paths along which hyperparameters trade with each other here. */
    public final List<Crest> crests;

    final double height;

    /** The log of the mode's posterior mass, up to a constant. */
    final double logMass;

    /** Creates a mode of some log density, its height. */
    public Mode(double[] position, double[] centre, double[] widths, double height) {
        this(position, centre, widths, height, List.of());
    }

    private Mode(double[] position, double[] centre, double[] widths, double height, List<Crest> crests) {
        this.crests = crests;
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

    /** Returns this mode with some crests. */
    public Mode with(List<Crest> found) {
        return new Mode(position, centre, widths, height, found);
    }

    /** Returns how many widths some hyperparameters are from the centre in all, leaving one of them out. */
    double distance(double[] hyper, int omitted) {
        double sum = 0;
        for (int which = 0; which < centre.length; which++) {
            sum += which == omitted ? 0 : Math.abs(hyper[which] - centre[which]) / widths[which];
        }
        return sum;
    }

    /** Returns whether a hyperparameter's value here would be a poor one in another mode. */
    public boolean differs(Mode other, int which) {
        return Math.abs(centre[which] - other.centre[which]) > Math.min(widths[which], other.widths[which]) / 2;
    }
}
