package gsbps.blocked;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.posterior.Trajectory;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.WhitenedBlock;

/** Paths of a block's z, in which the standard normal part rotates. The block's own z is out of date after one. */
final class WhitenedTrajectory implements Trajectory {
    private final WhitenedBlock whitened;
    private final int size;
    private final double[] firstMomentum;
    private final double[] position;
    private final double[] momentum;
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
        System.arraycopy(whitened.z, 0, position, 0, size);
        System.arraycopy(firstMomentum, 0, momentum, 0, size);
        return travel(whitened.state, whitened.candidate, steps, turn);
    }

    @Override
    public double turnBack(int steps, double turn) {
        for (int i = 0; i < size; i++) {
            momentum[i] = -momentum[i];
        }
        return travel(whitened.candidate, ghost, steps, turn);
    }

    @Override
    public void accept() {
        whitened.state.adopt(whitened.candidate);
    }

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
}
