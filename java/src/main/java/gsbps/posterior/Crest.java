package gsbps.posterior;

import gsbps.math.Kernels;

/**
 * A curved path along which some hyperparameters follow another, their leader, as the noise and the variance of a
 * latent series trade with each other. At each of some values of the leader, each follower has a centre and a width;
 * between them these are interpolated. A follower keeps its number of widths from its centre, so a move along the
 * path is undone by moving the leader back.
 */
public final class Crest {
    public final int leader;
    private final int[] followers;
    private final double[] places;

    /** By follower and place. */
    private final double[][] centres;

    private final double[][] widths;

    /** Takes the leader's values in increasing order, and for each follower its centres and widths there. */
    public Crest(int leader, double[] places, int[] followers, double[][] centres, double[][] widths) {
        this.leader = leader;
        this.places = places;
        this.followers = followers;
        this.centres = centres;
        this.widths = widths;
    }

    /** Moves the leader to a value; returns the log Jacobian, or minus infinity if that passes any limit. */
    public double move(Hyperparameters hyper, double value) {
        if (!hyper.allows(leader, value)) {
            return Double.NEGATIVE_INFINITY;
        }
        double from = position(hyper.free[leader]);
        double to = position(value);
        double logJacobian = 0;
        for (int i = 0; i < followers.length; i++) {
            double stretch = at(widths[i], to) / at(widths[i], from);
            double followed = at(centres[i], to) + stretch * (hyper.free[followers[i]] - at(centres[i], from));
            if (!hyper.allows(followers[i], followed)) {
                hyper.settle();
                return Double.NEGATIVE_INFINITY;
            }
            hyper.stage(followers[i], followed);
            logJacobian += Kernels.log(stretch);
        }
        hyper.stage(leader, value);
        hyper.settle();
        return logJacobian;
    }

    /** Returns the fractional number of the place at a value. Past either end the path runs straight. */
    private double position(double value) {
        int left = 0;
        while (left < places.length - 2 && places[left + 1] < value) {
            left++;
        }
        return left + Kernels.clamp((value - places[left]) / (places[left + 1] - places[left]), 0, 1);
    }

    private static double at(double[] values, double position) {
        int left = Math.min((int) position, values.length - 2);
        return values[left] + (position - left) * (values[left + 1] - values[left]);
    }
}
