package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;

/**
 * Moves z with the scales held, by split Hamiltonian dynamics (Shahbaba, Lan, Johnson and Neal,
 * 2014). The standard normal part rotates exactly, and what the reference misses acts in kicks.
 * A quarter turn gives an independent draw; warm-up chooses in how many steps to make it.
 */
final class HamiltonianMove {
  private static final double TARGET_ACCEPTANCE = 0.85;
  private static final double MOST_STEPS = 24;

  /** The turn varies by this share either way, so that no trajectory length resonates. */
  private static final double JITTER = 0.15;

  private final Walker walker;
  private final RandomStream random;
  private final int size;
  private final double[] position;
  private final double[] momentum;
  private final double[] force;

  /** The mean number of steps; a fraction is settled by chance. */
  private double meanSteps = 2;

  private int lessons;
  private double acceptance = 1;

  HamiltonianMove(Walker walker, RandomStream random) {
    this.walker = walker;
    this.random = random;
    Block block = walker.reference.block;
    size = block.size;
    position = block.newVector();
    momentum = block.newVector();
    force = block.newVector();
  }

  /** Moves the state; the walker's z is then out of date. */
  void move(boolean learning) {
    int steps = (int) (meanSteps + random.uniform());
    double angle = Math.PI / 2 * (1 + JITTER * (2 * random.uniform() - 1)) / steps;
    for (int i = 0; i < size; i++) {
      momentum[i] = random.normal();
    }
    double before = walker.state.logDensity - Kernels.sumOfSquares(momentum, size) / 2;
    double logRatio = travel(steps, angle) - before;
    if (random.accepts(logRatio)) {
      walker.state.adopt(walker.candidate);
    }
    if (learning) {
      learn(Math.exp(Math.min(0, logRatio)));
    }
  }

  /** Returns minus the energy at the trajectory's end, which is infinite if it diverged. */
  private double travel(int steps, double angle) {
    // With this kick in place of angle / 2, a constant force is integrated without error.
    double halfKick = Math.tan(angle / 2);
    double cosine = (1 - halfKick * halfKick) / (1 + halfKick * halfKick);
    double sine = 2 * halfKick / (1 + halfKick * halfKick);
    State candidate = walker.candidate;
    walker.resetCandidate();
    System.arraycopy(walker.z, 0, position, 0, size);
    boolean finite = kick(walker.state, halfKick);
    for (int step = 1; finite && step <= steps; step++) {
      rotate(cosine, sine);
      walker.frame.place(position, candidate.theta);
      if (step < steps) {
        walker.posterior.differentiate(candidate);
      } else {
        walker.posterior.evaluate(candidate);
      }
      finite = kick(candidate, step < steps ? 2 * halfKick : halfKick);
    }
    return finite ? candidate.logDensity - Kernels.sumOfSquares(momentum, size) / 2 : Double.NEGATIVE_INFINITY;
  }

  /** Returns false if the gradient overflowed, which ends the trajectory. */
  private boolean kick(State at, double duration) {
    walker.frame.whitenGradient(at.gradient, force);
    double squares = 0;
    for (int i = 0; i < size; i++) {
      momentum[i] += duration * (force[i] + position[i]);
      squares += momentum[i] * momentum[i];
    }
    return squares < Walker.DIVERGENCE;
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

  /** Returns whether even the most steps were often rejected, late in warm-up. */
  boolean struggles() {
    return meanSteps > MOST_STEPS / 2 && acceptance < 0.6;
  }
}
