package gsbps.testing;

import gsbps.gibbs.ConcaveLogDensity;
import java.util.ArrayList;
import java.util.List;

/** A coefficient's log conditional posterior: a normal prior, and one Poisson count of mean exp(load x). */
public final class CountConditional implements ConcaveLogDensity {
    /** Where the density was evaluated, once {@link #recording} has been called. */
    public List<Double> visits;

    private final double centre;
    private final double precision;
    private final double count;
    private final double load;
    private double last;

    public CountConditional(double centre, double sd, double count, double load) {
        this.centre = centre;
        this.count = count;
        this.load = load;
        precision = 1 / (sd * sd);
    }

    public static CountConditional normal(double mean, double sd) {
        return new CountConditional(mean, sd, 0, 0);
    }

    public CountConditional recording() {
        visits = new ArrayList<>();
        return this;
    }

    @Override
    public double at(double x) {
        last = x;
        if (visits != null) {
            visits.add(x);
        }
        return count * load * x - Math.exp(load * x) - precision * (x - centre) * (x - centre) / 2;
    }

    public double slopeAt(double x) {
        return load * (count - Math.exp(load * x)) - precision * (x - centre);
    }

    @Override
    public double slope() {
        return slopeAt(last);
    }

    @Override
    public double curvature() {
        return load * load * Math.exp(load * last) + precision;
    }

    @Override
    public double leastCurvature() {
        return precision;
    }
}
