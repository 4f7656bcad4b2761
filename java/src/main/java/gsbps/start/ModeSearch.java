package gsbps.start;

import gsbps.model.Model;
import gsbps.posterior.Hyperparameters;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.whitening.BlockCoordinates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the modes of the hyperparameters. A seasonal series, say, is either a trend in much noise or a wavy
 * curve in little, and no move of one hyperparameter crosses the valley between.
 *
 * <p>From the first mode, each term in turn goes from a polynomial to as wiggly as its basis allows,
 * with all but the lambdas refitted at each step. Every hill on the way is climbed, and so is
 * the one where all terms are wiggly at once. Each further mode that matters is explored likewise.
 * No random numbers are used, so all chains share one search.
 */
public final class ModeSearch {
    /** The step of a scan in log(lambda). A hill takes several such steps to rise, however large the data. */
    private static final double STEP = 1.5;

    private static final double LOWEST_LOG_LAMBDA = -25;

    /** A mode matters if its log mass is within this of the largest. */
    private static final double MARGIN = 12;

    /** With local weights, or a likelihood with heavy tails, Laplace's log mass can be off by this much. */
    private static final double DOUBT = 8;

    /** Freeing the other lambdas can raise a hill that a scan found by about this much. */
    private static final double HEADROOM = 20;

    private static final int MOST_MODES = 6;
    private static final int MOST_ASCENTS = 24;

    /** A term with fewer effective degrees of freedom is a polynomial. */
    private static final double LEAST_FREEDOM = 0.2;

    /** A term that uses this share of its freedom, or gains less than the rest in a step, has no more to give. */
    private static final double SATURATION = 0.95;

    /** Below this, freedom can stand still for another reason: a ridge counts the polynomial's own. */
    private static final double POLYNOMIAL_FREEDOM = 3.5;

    private final LaplaceMarginal marginal;
    private final Model model;
    private final double margin;
    private final List<Mode> found = new ArrayList<>();
    private final List<Hill> hills = new ArrayList<>();

    /** The numbers of the hyperparameters that are lambdas. */
    private final int[] lambdas;

    /** By lambda, its ratio to the information at the wiggly end of its scan. */
    private final double[] wiggliest;

    /** Whether there are hills beside those found: too low, or too hard to climb. */
    private boolean rugged;

    private int ascents;

    private ModeSearch(List<BlockCoordinates> blocks, Posterior posterior, State start) {
        model = posterior.model;
        margin = model.isAdaptive() || model.likelihood.hasHeavyTails() ? MARGIN + DOUBT : MARGIN;
        marginal = new LaplaceMarginal(blocks, posterior, start);
        lambdas = IntStream.range(0, model.layout.hyperparameters())
                .filter(model.layout::isLambda)
                .toArray();
        wiggliest = new double[model.layout.hyperparameters()];
        Arrays.fill(wiggliest, 1);
    }

    /** Searches from the default start. Where the arithmetic fails even there, it finds no mode. */
    public static Modes of(Model model, List<BlockCoordinates> blocks) {
        Posterior posterior = Posterior.withoutShapes(model);
        try {
            ModeSearch search = new ModeSearch(blocks, posterior, StartingValues.of(blocks, posterior, new double[0]));
            search.run();
            List<Mode> modes = search.distinct();
            if (blocks.size() == 1) {
                modes.replaceAll(mode -> mode.with(CrestSearch.through(mode, search.marginal)));
            }
            return new Modes(modes, search.rugged || search.found.size() > 1);
        } catch (ArithmeticException e) {
            return Modes.NONE;
        }
    }

    private void run() {
        found.add(marginal.ascend());
        List<Mode> explored = new ArrayList<>();
        for (Mode next = found.get(0); next != null && explored.size() < MOST_MODES; next = unexplored(explored)) {
            explored.add(next);
            scanAll(next);
            climbHills();
            if (explored.size() == 1 && lambdas.length > 1) {
                // Several seasonal curves that share their noise may gain only if all turn wavy together.
                ascendFrom(next.position, true);
            }
        }
    }

    /** One local term cannot change the noise, which is what makes valleys. The first stands for all. */
    private void scanAll(Mode from) {
        int[] local = Arrays.stream(model.localTerms())
                .map(model.layout::firstHyperparameter)
                .toArray();
        for (int which : lambdas) {
            if (Arrays.binarySearch(local, which) > 0) {
                wiggliest[which] = wiggliest[local[0]];
            } else {
                scan(from, which, STEP);
                scan(from, which, -STEP);
            }
        }
    }

    private Mode unexplored(List<Mode> explored) {
        List<Mode> waiting = weighty();
        waiting.removeAll(explored);
        return waiting.isEmpty() ? null : waiting.get(0);
    }

    private void scan(Mode from, int which, double step) {
        try {
            marginal.moveTo(from.position);
            walk(which, step);
        } catch (ArithmeticException e) {
            // So far out that the curvature overflows, the posterior has no mass: the scan ends here.
        }
    }

    /** Steps one lambda until the height can only fall, and notes the hills that it passes. */
    private void walk(int which, double step) {
        State state = marginal.state;
        int[] tied = {which};
        double floor = marginal.height();
        double freedom = 0;
        Hill rising = null;
        boolean spent = false;
        while (!spent && hasRoom(which, step)) {
            double before = marginal.height();
            double earlierFreedom = freedom;
            freedom = marginal.stepLambda(which, step);
            marginal.fitWeights(which);
            marginal.fitParameters(tied);
            if (marginal.height() > before && marginal.height() > floor + LaplaceMarginal.VALLEY / 2) {
                hills.remove(rising);
                rising = new Hill(state.save(), marginal.height());
                hills.add(rising);
            } else if (marginal.height() <= before) {
                floor = marginal.height();
                rising = null;
                spent = step > 0 ? freedom < LEAST_FREEDOM : isSaturated(which, earlierFreedom, freedom);
            }
        }
        if (step < 0) {
            wiggliest[which] = state.hyper.natural(which) / state.hyper.information();
        }
    }

    private boolean hasRoom(int which, double step) {
        Hyperparameters hyper = marginal.state.hyper;
        return step > 0 ? hyper.allows(which, hyper.free[which] + step / 4) : hyper.free[which] > LOWEST_LOG_LAMBDA;
    }

    private boolean isSaturated(int which, double earlierFreedom, double freedom) {
        return freedom > SATURATION * model.rank(which)
                || (freedom > POLYNOMIAL_FREEDOM && earlierFreedom > SATURATION * freedom);
    }

    private void climbHills() {
        hills.sort(Comparator.comparingDouble(hill -> -hill.height));
        for (Hill hill : hills) {
            if (ascents < MOST_ASCENTS && hill.height > highest() - margin - HEADROOM) {
                ascendFrom(hill.position, false);
            } else {
                rugged = true;
            }
        }
        hills.clear();
    }

    private void ascendFrom(double[] position, boolean wiggly) {
        ascents++;
        try {
            marginal.moveTo(position);
            if (wiggly) {
                Hyperparameters hyper = marginal.state.hyper;
                for (int which : lambdas) {
                    hyper.setNatural(which, wiggliest[which] * hyper.information());
                }
                marginal.moveTo(marginal.state.save());
                marginal.fitParameters(lambdas);
            }
            add(marginal.ascend());
        } catch (ArithmeticException e) {
            rugged = true;
        }
    }

    /** Of two maxima on one hill, the higher stands for both. */
    private void add(Mode mode) {
        for (int i = 0; i < found.size(); i++) {
            Mode known = found.get(i);
            if (!marginal.areApart(known, mode)) {
                // Between so unequal maxima, a valley can hide close to the lower.
                rugged |= Math.abs(mode.height - known.height) > margin;
                found.set(i, mode.height > known.height + LaplaceMarginal.VALLEY ? mode : known);
                return;
            }
        }
        found.add(mode);
    }

    private double highest() {
        double highest = Double.NEGATIVE_INFINITY;
        for (Mode mode : found) {
            highest = Math.max(highest, mode.height);
        }
        return highest;
    }

    /** Returns the modes that matter, the heaviest first. */
    private List<Mode> weighty() {
        List<Mode> sorted = new ArrayList<>(found);
        sorted.sort(Comparator.comparingDouble(mode -> -mode.logMass));
        double lowest = sorted.get(0).logMass - margin;
        sorted.removeIf(mode -> mode.logMass < lowest);
        return new ArrayList<>(sorted.subList(0, Math.min(MOST_MODES, sorted.size())));
    }

    /** The search frees each shaped curve, so modes that differ in no other lambda are one to the samplers. */
    private List<Mode> distinct() {
        int[] free = Arrays.stream(lambdas)
                .filter(which -> model.term(model.layout.owner(which)).shape().isEmpty())
                .toArray();
        List<Mode> kept = new ArrayList<>();
        for (Mode mode : weighty()) {
            if (free.length == lambdas.length
                    || kept.stream()
                            .allMatch(other -> Arrays.stream(free).anyMatch(which -> mode.differs(other, which)))) {
                kept.add(mode);
            }
        }
        return kept;
    }

    /** The highest point of a rise in a scan. */
    private static final class Hill {
        final double[] position;
        final double height;

        Hill(double[] position, double height) {
            this.position = position;
            this.height = height;
        }
    }
}
