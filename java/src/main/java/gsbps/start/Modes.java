package gsbps.start;

import gsbps.math.RandomStream;
import gsbps.posterior.Hyperparameters;
import java.util.ArrayList;
import java.util.List;

/** The modes that matter, the heaviest first, and which of them a point belongs to. */
public final class Modes {
    static final Modes NONE = new Modes(List.of(), false);

    /** In place of a hyperparameter to leave out. */
    static final int NONE_OMITTED = -1;

    /** Where the other hyperparameters cannot tell two modes apart, the lighter is chosen at these odds at least. */
    private static final double LEAST_ODDS = 0.1;

    /** A mode whose log mass is further below the largest would not be visited by a few thousand draws. */
    private static final double SUBSTANTIAL = 8;

    /** Whether the posterior has more than one hill, even if only one matters. */
    public final boolean rugged;

    private final Mode[] modes;
    private final double[] logOdds;

    /** Takes the modes, the heaviest first. */
    public Modes(List<Mode> modes, boolean rugged) {
        this.modes = modes.toArray(new Mode[0]);
        this.rugged = rugged;
        logOdds = new double[this.modes.length];
        for (int i = 0; i < logOdds.length; i++) {
            logOdds[i] = Math.max(Math.log(LEAST_ODDS), this.modes[i].logMass - this.modes[0].logMass);
        }
    }

    /** Returns the number of modes. */
    public int count() {
        return modes.length;
    }

    /** Returns how many modes would spoil the draws of a chain that cannot jump, if it missed them. */
    public int substantial() {
        int count = 1;
        while (count < modes.length && modes[count].logMass > modes[0].logMass - SUBSTANTIAL) {
            count++;
        }
        return count;
    }

    /** Returns a mode. */
    public Mode get(int number) {
        return modes[number];
    }

    /** Returns these modes and one more, which comes last. */
    public Modes with(Mode mode) {
        List<Mode> all = new ArrayList<>(List.of(modes));
        all.add(mode);
        return new Modes(all, rugged);
    }

    /** Returns the number of the mode that is fewest widths away. */
    public int nearest(Hyperparameters hyper) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < modes.length; i++) {
            double distance = modes[i].distance(hyper.free, NONE_OMITTED);
            if (distance < least) {
                nearest = i;
                least = distance;
            }
        }
        return nearest;
    }

    /**
     * Draws the mode whose tuning is to move one hyperparameter. The draw looks at the other hyperparameters only, so
     * the move has the same chance to be undone, and stays exact wherever it leads.
     */
    public int choose(Hyperparameters hyper, int moving, RandomStream random) {
        int chosen = 0;
        double best = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < modes.length; i++) {
            // With Gumbel noise, the largest is drawn in proportion to the exponentials.
            double score = logOdds[i] - modes[i].distance(hyper.free, moving) - Math.log(random.exponential());
            if (score > best) {
                chosen = i;
                best = score;
            }
        }
        return chosen;
    }
}
