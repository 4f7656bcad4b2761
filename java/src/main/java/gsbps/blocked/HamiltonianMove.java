package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.WhitenedBlock;

/**
 * Moves z with the hyperparameters held, by split Hamiltonian dynamics (Shahbaba, Lan, Johnson and Neal,
 * 2014). The standard normal part rotates exactly, and what the reference misses acts in kicks.
 * A quarter turn gives an independent draw; warm-up chooses in how many steps to make it.
 *
 * <p>A rejected trajectory is tried again in shorter steps, by delayed rejection (Modi, Barnett and
 * Carpenter, 2024), so the chain does not stick where the posterior is stiffer than elsewhere.
 */
final class HamiltonianMove {
    private static final double TARGET_ACCEPTANCE = 0.9;
    private static final double POOR_ACCEPTANCE = 0.6;
    private static final double MOST_STEPS = 16;

    /** A sweep costs about twenty iterations, so this spends under a tenth of the time on sweeps. */
    private static final int SWEEP_INTERVAL = 256;

    private static final int SHORTEST_SWEEP_INTERVAL = 2;

    /** A retry takes this many times the steps. */
    private static final int REFINEMENT = 3;

    /** A posterior that needs many steps has tails wider than the reference: turn up to this much further. */
    private static final double MOST_STRETCH = 2;

    /** The turn varies by this share either way, so that no trajectory length resonates. */
    private static final double JITTER = 0.15;

    private final WhitenedBlock whitened;
    private final RandomStream random;
    private final int size;
    private final double[] firstMomentum;
    private final double[] position;
    private final double[] momentum;
    private final double[] force;

    /** Room for the coarse trajectory back from a second proposal. */
    private final State ghost;

    /** The mean number of steps in a quarter turn; a fraction is settled by chance. */
    private double meanSteps = 2;

    private int lessons;
    private double acceptance = 1;

    HamiltonianMove(WhitenedBlock whitened, RandomStream random) {
        this.whitened = whitened;
        this.random = random;
        BlockCoordinates block = whitened.reference.coordinates;
        size = block.size;
        firstMomentum = block.newVector();
        position = block.newVector();
        momentum = block.newVector();
        force = block.newVector();
        ghost = whitened.state.newCandidate();
    }

    /** Moves the state; the block's z is then out of date. */
    void move(boolean learning) {
        double stretch = 1 + Math.min(MOST_STRETCH, Kernels.log(meanSteps)) * random.uniform();
        int steps = (int) (meanSteps * stretch + random.uniform());
        double turn = Math.PI / 2 * stretch * (1 + JITTER * (2 * random.uniform() - 1));
        for (int i = 0; i < size; i++) {
            firstMomentum[i] = random.normal();
        }
        double logRatio = setOut(steps, turn);
        if (random.accepts(logRatio) || acceptsRetry(steps, turn, logRatio)) {
            whitened.state.adopt(whitened.candidate);
        }
        if (learning) {
            learn(Math.exp(Math.min(0, logRatio)));
        }
    }

    /** The reverse move must also have been rejected at first, which the ghost trajectory tells. */
    private boolean acceptsRetry(int steps, double turn, double firstLogRatio) {
        double margin = setOut(REFINEMENT * steps, turn) - logRejection(firstLogRatio) + random.exponential();
        if (margin <= 0) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            momentum[i] = -momentum[i];
        }
        return margin + logRejection(travel(whitened.candidate, ghost, steps, turn)) > 0;
    }

    private static double logRejection(double logRatio) {
        return Math.log(1 - Math.exp(Math.min(0, logRatio)));
    }

    private double setOut(int steps, double turn) {
        System.arraycopy(whitened.z, 0, position, 0, size);
        System.arraycopy(firstMomentum, 0, momentum, 0, size);
        return travel(whitened.state, whitened.candidate, steps, turn);
    }

    /** Follows a trajectory and returns its log acceptance ratio: minus infinity if it diverged. */
    private double travel(State from, State to, int steps, double turn) {
        // With this kick in place of half the angle, a constant force is integrated without error.
        double halfKick = Math.tan(turn / steps / 2);
        double cosine = (1 - halfKick * halfKick) / (1 + halfKick * halfKick);
        double sine = 2 * halfKick / (1 + halfKick * halfKick);
        double before = from.logDensity - Kernels.sumOfSquares(momentum, size) / 2;
        to.copyPosition(from);
        double squares = kick(from, halfKick);
        for (int step = 1; step <= steps && squares < Posterior.DIVERGENCE; step++) {
            rotate(cosine, sine);
            whitened.whitening.place(position, to.theta);
            if (step < steps) {
                whitened.posterior.differentiate(to);
            } else {
                whitened.posterior.evaluate(to);
            }
            squares = kick(to, step < steps ? 2 * halfKick : halfKick);
        }
        return squares < Posterior.DIVERGENCE ? to.logDensity - squares / 2 - before : Double.NEGATIVE_INFINITY;
    }

    /** Returns the squared momentum, which is huge or NaN if the gradient overflowed. */
    private double kick(State at, double duration) {
        whitened.whitening.whitenGradient(at.gradient, force);
        double squares = 0;
        for (int i = 0; i < size; i++) {
            momentum[i] += duration * (force[i] + position[i]);
            squares += momentum[i] * momentum[i];
        }
        return squares;
    }

    private void rotate(double cosine, double sine) {
        for (int i = 0; i < size; i++) {
            double old = position[i];
            position[i] = cosine * old + sine * momentum[i];
            momentum[i] = cosine * momentum[i] - sine * old;
        }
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
