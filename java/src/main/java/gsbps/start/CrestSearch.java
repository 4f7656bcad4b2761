package gsbps.start;

import gsbps.math.Kernels;
import gsbps.model.DrawLayout;
import gsbps.model.Model;
import gsbps.posterior.Crest;
import gsbps.posterior.Hyperparameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the {@link Crest}s through a mode. One hyperparameter steps away, and the others are refitted at each step.
 * If that gains little, moves of one at a time will do. Only models in which a term or the likelihood has several
 * hyperparameters are searched, since those are where they trade with each other.
 */
final class CrestSearch {
    /** The search is quadratic in the number of hyperparameters, so only so many take part. */
    private static final int MOST_MEMBERS = 8;

    /** The first step, in widths. With the others held, the height falls by 2 there. */
    private static final double FIRST_STEP = 2;

    /** A leader has a crest if refitting the others wins back this much of that fall. */
    private static final double LEAST_GAIN = 0.6;

    /** A crest is followed until it has fallen this far, in steps that change the height by about 1. */
    private static final double DEPTH = 6;

    private static final int MOST_STEPS = 10;
    private static final int MOST_ROUNDS = 4;
    private static final double SMALLEST_GAIN = 0.1;

    private final LaplaceMarginal marginal;
    private final Mode mode;
    private final int leader;
    private final int[] followers;

    /** By the leader's value: the followers' centres, and then their widths. */
    private final TreeMap<Double, double[][]> stations = new TreeMap<>();

    private CrestSearch(LaplaceMarginal marginal, Mode mode, int leader, int[] members) {
        this.marginal = marginal;
        this.mode = mode;
        this.leader = leader;
        followers = Arrays.stream(members).filter(which -> which != leader).toArray();
    }

    static List<Crest> through(Mode mode, LaplaceMarginal marginal) {
        int[] members = members(marginal.state.model);
        List<Crest> crests = new ArrayList<>();
        for (int leader : members) {
            try {
                CrestSearch search = new CrestSearch(marginal, mode, leader, members);
                if (search.isCoupled(-1) || search.isCoupled(1)) {
                    crests.add(search.trace());
                }
            } catch (ArithmeticException e) {
                // Where the curvature overflows on the way, the leader makes do with its own moves.
            }
        }
        return crests;
    }

    /**
     * The likelihood's come first, and then those of the terms that have most. Adaptive and shaped terms have moves of
     * their own.
     */
    private static int[] members(Model model) {
        DrawLayout layout = model.layout;
        if (IntStream.rangeClosed(0, layout.likelihood()).allMatch(owner -> layout.hyperparametersOf(owner) < 2)) {
            return new int[0];
        }
        return IntStream.range(0, layout.hyperparameters())
                .filter(which -> !model.isAdaptive(which))
                .filter(which -> Arrays.stream(model.shapedTerms()).noneMatch(term -> term == layout.owner(which)))
                .boxed()
                .sorted(Comparator.comparingInt(which -> layout.owner(which) == layout.likelihood()
                        ? Integer.MIN_VALUE
                        : -layout.hyperparametersOf(layout.owner(which))))
                .limit(MOST_MEMBERS)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private boolean isCoupled(int side) {
        marginal.moveTo(mode.position);
        refit(1);
        double top = marginal.height();
        marginal.step(leader, side * FIRST_STEP * mode.widths[leader]);
        double held = marginal.height();
        refit(2);
        return marginal.height() - held > LEAST_GAIN * Math.max(1, (top - held) / 2);
    }

    private Crest trace() {
        follow(-1);
        follow(1);
        double[] places =
                stations.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        return new Crest(leader, places, followers, byFollower(0), byFollower(1));
    }

    private void follow(int side) {
        marginal.moveTo(mode.position);
        Hyperparameters start = marginal.state.hyper;
        double place = start.free[leader];
        double[][] here = stations.computeIfAbsent(place, unused -> refit(MOST_ROUNDS));
        double top = marginal.height();
        double step = side * FIRST_STEP * mode.widths[leader];
        double[] slopes = new double[followers.length];
        for (int steps = 0; steps < MOST_STEPS && marginal.height() > top - DEPTH; steps++) {
            double before = marginal.height();
            place += step;
            if (!marginal.state.hyper.allows(leader, place)) {
                return;
            }
            for (int i = 0; i < followers.length; i++) {
                marginal.state.hyper.setNearest(followers[i], here[0][i] + slopes[i] * step);
            }
            marginal.step(leader, step);
            double[][] next = refit(MOST_ROUNDS);
            stations.put(place, next);
            for (int i = 0; i < followers.length; i++) {
                slopes[i] = (next[0][i] - here[0][i]) / step;
            }
            here = next;
            step *= Kernels.clamp(1 / Math.abs(marginal.height() - before), 0.8, 1.5);
        }
    }

    /** Maximises over the followers, and returns their centres and widths. */
    private double[][] refit(int mostRounds) {
        double[][] station = new double[2][followers.length];
        double gain = Double.POSITIVE_INFINITY;
        for (int round = 0; round < mostRounds && gain > SMALLEST_GAIN; round++) {
            double before = marginal.height();
            for (int i = 0; i < followers.length; i++) {
                station[1][i] = marginal.maximise(followers[i]);
                station[0][i] = marginal.state.hyper.free[followers[i]];
            }
            gain = marginal.height() - before;
        }
        return station;
    }

    private double[][] byFollower(int part) {
        return IntStream.range(0, followers.length)
                .mapToObj(i -> stations.values().stream()
                        .mapToDouble(station -> station[part][i])
                        .toArray())
                .toArray(double[][]::new);
    }
}
