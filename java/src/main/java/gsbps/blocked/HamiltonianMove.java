package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Trajectory;

/**
 * Moves coefficients with the hyperparameters held, by split Hamiltonian dynamics (Shahbaba, Lan, Johnson and
 * Neal, 2014). A {@link Trajectory} follows its reference exactly, and what that misses acts in kicks.
 * A quarter turn gives an independent draw; warm-up chooses in how many steps to make it.
 *
 * <p>A rejected trajectory is tried again in shorter steps, by delayed rejection (Modi, Barnett and
 * Carpenter, 2024), so the chain does not stick where the posterior is stiffer than elsewhere.
 */
final class HamiltonianMove {
    private static final double TARGET_ACCEPTANCE = 0.9;
    private static final double POOR_ACCEPTANCE = 0.6;
    private static final double MOST_STEPS = 16;
    private static final double FEW_STEPS = 2;

    /** A sweep costs about twenty iterations, so this spends under a tenth of the time on sweeps. */
    private static final int SWEEP_INTERVAL = 256;

    private static final int SHORTEST_SWEEP_INTERVAL = 2;

    /** A retry takes this many times the steps. */
    private static final int REFINEMENT = 3;

    /** A posterior that needs many steps has tails wider than the reference: turn up to this much further. */
    private static final double MOST_STRETCH = 2;

    /** The turn varies by this share either way, so that no trajectory length resonates. */
    private static final double JITTER = 0.15;

    int steps;
    double turn;
    private final Trajectory trajectory;
    private final RandomStream random;

    /** The mean number of steps in a quarter turn; a fraction is settled by chance. */
    private double meanSteps = 2;

    private int lessons;
    private double acceptance = 1;

    HamiltonianMove(Trajectory trajectory, RandomStream random) {
        this.trajectory = trajectory;
        this.random = random;
    }

    void move(boolean learning) {
        choosePath();
        trajectory.drawMomentum(random);
        double logRatio = trajectory.setOut(steps, turn);
        if (random.accepts(logRatio) || acceptsRetry(logRatio)) {
            trajectory.accept();
        }
        if (learning) {
            learn(Math.exp(Math.min(0, logRatio)));
        }
    }

    /** Draws the {@link #steps} and the {@link #turn} of the next path. */
    void choosePath() {
        double stretch = 1 + Math.min(MOST_STRETCH, Kernels.log(meanSteps)) * random.uniform();
        steps = (int) (meanSteps * stretch + random.uniform());
        turn = Math.PI / 2 * stretch * (1 + JITTER * (2 * random.uniform() - 1));
    }

    /** Returns warm-up's last chance of rejection; 1 if a path takes so many steps that one more is cheap. */
    double rejection() {
        return meanSteps < FEW_STEPS ? 1 - acceptance : 1;
    }

    /** The reverse move must also have been rejected at first, which the ghost trajectory tells. */
    private boolean acceptsRetry(double firstLogRatio) {
        double margin =
                trajectory.setOut(REFINEMENT * steps, turn) - logRejection(firstLogRatio) + random.exponential();
        return margin > 0 && margin + logRejection(trajectory.turnBack(steps, turn)) > 0;
    }

    private static double logRejection(double logRatio) {
        return Math.log(1 - Math.exp(Math.min(0, logRatio)));
    }

    private void learn(double chance) {
        lessons++;
        double rate = 1 / Math.sqrt(lessons + 3.0);
        acceptance += rate / 2 * (chance - acceptance);
        meanSteps = Kernels.clamp(meanSteps * Math.exp(1.5 * rate * (TARGET_ACCEPTANCE - chance)), 1, MOST_STEPS);
    }

    /** Returns how many iterations may pass between sweeps: the worse the reference, the fewer. */
    int sweepInterval() {
        if (meanSteps > MOST_STEPS / 2 && acceptance < POOR_ACCEPTANCE) {
            return SHORTEST_SWEEP_INTERVAL;
        }
        return meanSteps < 2 ? 4 * SWEEP_INTERVAL : SWEEP_INTERVAL;
    }
}
