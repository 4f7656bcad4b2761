package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.model.Penalty;
import gsbps.model.Prior;
import gsbps.univariate.TruncatedGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Draws of delta, lambda and the local weights from their gamma conditionals. */
final class ConjugateSteps {
  /** By term, as last drawn. */
  final double[] deltas;

  private final Model model;
  private final Prior prior;
  private final State state;
  private final ContinuousSampler deltaSampler;
  private final TruncatedGammaSampler[] lambdaSamplers;
  private final ContinuousSampler[] omegaSamplers;
  private final double[] unusedGradient;

  ConjugateSteps(State state, RandomStream random) {
    this.state = state;
    model = state.model;
    prior = model.prior();
    deltas = new double[model.termCount()];
    deltaSampler = random.gamma(prior.deltaConditionalShape());
    lambdaSamplers = new TruncatedGammaSampler[deltas.length];
    omegaSamplers = new ContinuousSampler[deltas.length];
    for (int term = 1; term < deltas.length; term++) {
      double shape = (model.rank(term) + prior.nu()) / 2;
      lambdaSamplers[term] = new TruncatedGammaSampler(shape, Prior.LARGEST_LAMBDA, random);
      omegaSamplers[term] = random.gamma((model.term(term).penalty().adaptiveDf() + 1) / 2);
    }
    unusedGradient = new double[model.coefficients()];
  }

  /** Steps 3 and 4 of the GSBPS algorithm, then the local weights. */
  void drawAll() {
    drawDeltas();
    for (int term = 1; term < deltas.length; term++) {
      Penalty penalty = model.term(term).penalty();
      double roughness = penalty.evaluate(state.theta, model.first(term), state.omega[term], 0, unusedGradient);
      double lambda = lambdaSamplers[term].sample((roughness + prior.nu() * deltas[term]) / 2);
      state.scales.setNatural(Scales.ofTerm(term), lambda);
      if (penalty.isAdaptive()) {
        drawLocalWeights(term);
      }
    }
  }

  void drawDeltas() {
    for (int term = 1; term < deltas.length; term++) {
      double rate = prior.deltaConditionalRate(state.scales.lambdas[term]);
      deltas[term] = Math.max(deltaSampler.sample() / rate, Double.MIN_NORMAL);
    }
  }

  void drawLocalWeights(int term) {
    Penalty penalty = model.term(term).penalty();
    double lambda = state.scales.lambdas[term];
    double[] omega = state.omega[term];
    for (int i = 0; i < omega.length; i++) {
      double difference = penalty.difference(i, state.theta, model.first(term));
      double rate = (penalty.adaptiveDf() + lambda * difference * difference) / 2;
      omega[i] = Math.max(omegaSamplers[term].sample() / rate, Double.MIN_NORMAL);
    }
  }
}
