package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.posterior.Trajectory;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.WhitenedBlock;
import gsbps.whitening.Whitening;

/** Paths of a block's z, in which the standard normal part rotates. The block's own z is out of date after one. */
final class WhitenedTrajectory implements Trajectory {
    final double[] firstMomentum;
    final double[] momentum;
    private final WhitenedBlock whitened;
    private final int size;
    private final double[] position;
    private final double[] force;

    /** Room for the coarse trajectory back from a second proposal. */
    private final State ghost;

    WhitenedTrajectory(WhitenedBlock whitened) {
        this.whitened = whitened;
        BlockCoordinates block = whitened.reference.coordinates;
        size = block.size;
        firstMomentum = block.newVector();
        position = block.newVector();
        momentum = block.newVector();
        force = block.newVector();
        ghost = whitened.state.newCandidate();
    }

    @Override
    public void drawMomentum(RandomStream random) {
        for (int i = 0; i < size; i++) {
            firstMomentum[i] = random.normal();
        }
    }

    @Override
    public double setOut(int steps, double turn) {
        begin();
        whitened.candidate.copyPosition(whitened.state);
        return travel(whitened.state, whitened.candidate, steps, turn, steps + 1);
    }

    /** Like {@link #setOut}, but from one step on under the hyperparameters that the block has proposed. */
    double setOutAcross(int steps, double turn, int crossing) {
        begin();
        ghost.copyPosition(whitened.state);
        double logJacobians = whitened.candidateWhitening.logJacobian() - whitened.whitening.logJacobian();
        return travel(whitened.state, ghost, steps, turn, crossing) + logJacobians;
    }

    /** Moves to the end of that path, and keeps the block's z up to date. */
    void acceptAcross() {
        whitened.acceptHyperparameter();
        System.arraycopy(position, 0, whitened.z, 0, size);
    }

    private void begin() {
        System.arraycopy(whitened.z, 0, position, 0, size);
        System.arraycopy(firstMomentum, 0, momentum, 0, size);
    }

    @Override
    public double turnBack(int steps, double turn) {
        for (int i = 0; i < size; i++) {
            momentum[i] = -momentum[i];
        }
        ghost.copyPosition(whitened.candidate);
        return travel(whitened.candidate, ghost, steps, turn, steps + 1);
    }

    @Override
    public void accept() {
        whitened.state.adopt(whitened.candidate);
    }

    /** From the step numbered {@code crossing} on, the path is the candidate's, in its own whitening. */
    private double travel(State from, State room, int steps, double turn, int crossing) {
        // With this kick in place of half the angle, a constant force is integrated without error.
        double halfKick = Math.tan(turn / steps / 2);
        double cosine = (1 - halfKick * halfKick) / (1 + halfKick * halfKick);
        double sine = 2 * halfKick / (1 + halfKick * halfKick);
        double before = from.logDensity - Kernels.sumOfSquares(momentum, size) / 2;
        State to = room;
        Whitening whitening = whitened.whitening;
        double squares = kick(from, whitening, halfKick);
        for (int step = 1; step <= steps && squares < Posterior.DIVERGENCE; step++) {
            rotate(cosine, sine);
            if (step == crossing) {
                to = whitened.candidate;
                whitening = whitened.candidateWhitening;
            }
            whitening.place(position, to.theta);
            if (!(Kernels.sumOfSquares(to.theta, to.theta.length) < Posterior.DIVERGENCE)) {
                return Double.NEGATIVE_INFINITY;
            }
            if (step < steps) {
                whitened.posterior.differentiate(to);
            } else {
                whitened.posterior.evaluate(to);
            }
            squares = kick(to, whitening, step < steps ? 2 * halfKick : halfKick);
        }
        return squares < Posterior.DIVERGENCE ? to.logDensity - squares / 2 - before : Double.NEGATIVE_INFINITY;
    }

    /** Returns the squared momentum, which is huge or NaN if the gradient overflowed. */
    private double kick(State at, Whitening whitening, double duration) {
        whitening.whitenGradient(at.gradient, force);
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
}
