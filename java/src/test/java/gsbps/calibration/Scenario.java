package gsbps.calibration;

import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import gsbps.term.Term;
import gsbps.testing.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.util.MathArrays;

/** A model with fixed covariates: draws its parameters and data, and computes the test quantities. */
final class Scenario {
    /** Rows 2i and 2i + 1 are twins, with the same covariates. */
    static final int ROWS = 20;

    /** Only so many of a term's coefficients are ranked one by one. */
    private static final int MOST_RANKED = 12;

    final String name;
    final Mechanism mechanism;
    final double[] offset;
    final List<double[]> columns;
    final List<Effect> effects;
    private final List<RealMatrix> designs;

    /** The number of effects in the first predictor. */
    private final int firstEffects;

    private boolean apart;

    /** The values of all parameters. Any intercept of a second predictor is the last of {@code beta}. */
    record Point(double[] beta, List<Effect.Values> terms, double[] parameters) {}

    /** Data and the point that made them. */
    record Replicate(Point truth, double[] y) {}

    /** The offset may be empty. */
    Scenario(String name, Response response, double[] offset, List<double[]> columns, Effect... effects) {
        this(name, new Rows(response), offset, columns, effects);
    }

    /** If the mechanism has a second predictor, the last effect is in that one. */
    Scenario(String name, Mechanism mechanism, double[] offset, List<double[]> columns, Effect... effects) {
        this.name = name;
        this.mechanism = mechanism;
        this.offset = offset;
        this.columns = columns;
        this.effects = List.of(effects);
        designs = this.effects.stream().map(Effect::design).toList();
        firstEffects = effects.length - (mechanism.hasSecondPredictor() ? 1 : 0);
    }

    /** Draws parameters and data together until the data are ordinary. */
    Replicate simulate(RandomGenerator random) {
        while (true) {
            Point truth = drawPrior(random);
            double[] y = mechanism.draw(predict(truth), random);
            if (mechanism.isOrdinary(y)) {
                return new Replicate(truth, y);
            }
        }
    }

    private Point drawPrior(RandomGenerator random) {
        double[] beta = DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(Priors.TAU))
                .limit(columns.size() + mechanism.secondIntercepts())
                .toArray();
        List<Effect.Values> terms =
                effects.stream().map(effect -> effect.draw(random)).toList();
        return new Point(beta, terms, mechanism.drawParameters(random));
    }

    private Mechanism.Given predict(Point point) {
        double[] eta = Arrays.copyOf(offset, ROWS);
        for (int j = 0; j < columns.size(); j++) {
            eta = MathArrays.ebeAdd(eta, MathArrays.scale(point.beta[j], columns.get(j)));
        }
        for (int term = 0; term < firstEffects; term++) {
            eta = MathArrays.ebeAdd(
                    eta, designs.get(term).operate(point.terms.get(term).theta()));
        }
        double[] second = mechanism.hasSecondPredictor()
                ? designs.get(firstEffects)
                        .operate(point.terms.get(firstEffects).theta())
                : Spec.NONE;
        double intercept = mechanism.secondIntercepts() > 0 ? point.beta[columns.size()] : 0;
        return new Mechanism.Given(
                eta, Arrays.stream(second).map(value -> value + intercept).toArray(), point.parameters);
    }

    /** Has the blocked sampler move each term in a block of its own, as it does with large crossed groupings. */
    Scenario apart() {
        apart = true;
        return this;
    }

    boolean isApart() {
        return apart;
    }

    /** Describes the scenario and some data to the code under test. */
    Model model(double[] y) {
        Prior prior = Priors.withEpsilon(Priors.EPSILON);
        List<Term> terms = effects.stream().map(Effect::term).toList();
        List<Predictor> predictors = new ArrayList<>();
        predictors.add(new Predictor(offset, columns, terms.subList(0, firstEffects), prior));
        if (mechanism.hasSecondPredictor()) {
            List<double[]> intercepts = Collections.nCopies(mechanism.secondIntercepts(), Spec.ones(ROWS));
            predictors.add(new Predictor(Spec.NONE, intercepts, List.of(terms.get(firstEffects)), prior));
        }
        return new Model(mechanism.likelihood(y, predictors, prior), prior);
    }

    /** Reads a sampler's draw: all coefficients, each term's hyperparameters and weights, the family's. */
    Point read(double[] draw) {
        int coefficient = columns.size();
        double[] beta = Arrays.copyOf(draw, coefficient + mechanism.secondIntercepts());
        int at = beta.length
                + designs.stream().mapToInt(RealMatrix::getColumnDimension).sum();
        List<Effect.Values> terms = new ArrayList<>();
        for (int term = 0; term < effects.size(); term++) {
            if (term == firstEffects && mechanism.secondIntercepts() > 0) {
                beta[columns.size()] = draw[coefficient++];
            }
            int size = designs.get(term).getColumnDimension();
            double[] theta = Arrays.copyOfRange(draw, coefficient, coefficient + size);
            Effect effect = effects.get(term);
            double[] lambdas = new double[effect.lambdaCount()];
            double[] deltas = new double[lambdas.length];
            for (int j = 0; j < lambdas.length; j++) {
                lambdas[j] = draw[at++];
                deltas[j] = draw[at++];
            }
            double[] own = Arrays.copyOfRange(draw, at, at + effect.parameterCount());
            double[] omega = Arrays.copyOfRange(draw, at + own.length, at + own.length + effect.weightCount());
            terms.add(new Effect.Values(theta, lambdas, deltas, own, omega));
            coefficient += size;
            at += own.length + omega.length;
        }
        double[] parameters =
                Arrays.copyOfRange(draw, at, at + mechanism.parameters().size());
        return new Point(beta, terms, parameters);
    }

    /**
     * The parameters one by one; and the pivots, penalties and log likelihood, which see how they go together. A pivot
     * is delta times the rate of its conditional, so it is too wide if delta was drawn for another lambda.
     */
    Map<String, Double> quantities(Point point, double[] y) {
        Map<String, Double> quantities = new LinkedHashMap<>();
        putEach(quantities, "beta", point.beta);
        for (int term = 0; term < effects.size(); term++) {
            Effect.Values values = point.terms.get(term);
            String suffix = effects.size() > 1 ? "_" + (term + 1) : "";
            putEach(quantities, "theta" + suffix, values.theta());
            putEach(quantities, "omega" + suffix, values.omega());
            putEach(quantities, "cor" + suffix, values.parameters());
            for (int j = 0; j < values.lambdas().length; j++) {
                String label = suffix + (values.lambdas().length > 1 ? "[" + (j + 1) + "]" : "");
                double lambda = values.lambdas()[j];
                double delta = values.deltas()[j];
                quantities.put("lambda" + label, lambda);
                quantities.put("delta" + label, delta);
                quantities.put("pivot" + label, delta * (Priors.NU * lambda / 2 + Priors.DELTA_RATE));
            }
            quantities.put("penalty" + suffix, effects.get(term).penalty(values));
        }
        for (int j = 0; j < point.parameters.length; j++) {
            quantities.put(mechanism.parameters().get(j), point.parameters[j]);
        }
        quantities.put("loglik", mechanism.logLikelihood(y, predict(point)));
        return quantities;
    }

    private static void putEach(Map<String, Double> quantities, String name, double[] values) {
        for (int j = 0; j < Math.min(values.length, MOST_RANKED); j++) {
            quantities.put(name + "[" + (j + 1) + "]", values[j]);
        }
    }
}
