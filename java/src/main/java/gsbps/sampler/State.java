package gsbps.sampler;

import gsbps.math.Kernels;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.model.Penalty;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * A chain's position, with the log posterior and its gradient as last evaluated. Delta is no part
 * of it: both samplers draw delta afresh from lambda before they use or report it.
 */
final class State {
  final Model model;

  /** Each term's local weights; all 1 unless its penalty is adaptive. */
  final double[][] omega;

  double[] theta;
  double[] gradient;
  Scales scales;
  double logDensity;

  State(Model model) {
    this(model, new double[model.termCount()][]);
    for (int term = 0; term < omega.length; term++) {
      omega[term] = new double[model.term(term).penalty().differences()];
      Arrays.fill(omega[term], 1);
    }
  }

  private State(Model model, double[][] omega) {
    this.model = model;
    this.omega = omega;
    theta = new double[model.coefficients()];
    gradient = new double[theta.length];
    scales = new Scales(model);
  }

  /** Returns room for proposals, which shares this state's local weights. */
  State newCandidate() {
    return new State(model, omega);
  }

  /** Takes over an accepted candidate's values, leaving it the old arrays. */
  void adopt(State candidate) {
    double[] oldTheta = theta;
    double[] oldGradient = gradient;
    Scales oldScales = scales;
    theta = candidate.theta;
    gradient = candidate.gradient;
    scales = candidate.scales;
    logDensity = candidate.logDensity;
    candidate.theta = oldTheta;
    candidate.gradient = oldGradient;
    candidate.scales = oldScales;
  }

  /** Writes a draw in the model's order, followed by the log posterior. */
  void report(double[] deltas, double[] draw) {
    System.arraycopy(theta, 0, draw, 0, theta.length);
    int at = theta.length;
    double logPosterior = logDensity;
    for (int term = 1; term < omega.length; term++) {
      draw[at++] = scales.lambdas[term];
      draw[at++] = deltas[term];
      Penalty penalty = model.term(term).penalty();
      for (int i = 0; penalty.isAdaptive() && i < omega[term].length; i++) {
        double weight = omega[term][i];
        draw[at++] = weight;
        logPosterior += ((penalty.adaptiveDf() + 1) * Kernels.log(weight) - penalty.adaptiveDf() * weight) / 2;
      }
    }
    for (double parameter : scales.parameters) {
      draw[at++] = parameter;
    }
    draw[at] = logPosterior;
  }

  double[] save() {
    DoubleBuffer position = DoubleBuffer.allocate(savedLength()).put(theta).put(scales.free);
    for (int term = 1; term < omega.length; term++) {
      if (model.term(term).penalty().isAdaptive()) {
        position.put(omega[term]);
      }
    }
    return position.array();
  }

  void load(double[] saved) {
    Require.length("a saved position", Require.finite("A saved position", saved).length, savedLength());
    DoubleBuffer position = DoubleBuffer.wrap(saved).get(theta);
    for (int scale = 0; scale < scales.free.length; scale++) {
      scales.set(scale, position.get());
    }
    for (int term = 1; term < omega.length; term++) {
      if (model.term(term).penalty().isAdaptive()) {
        position.get(omega[term]);
      }
    }
  }

  /** A draw without its deltas. */
  private int savedLength() {
    return model.drawLength() - (model.termCount() - 1);
  }
}
