package gsbps.bridge;

import gsbps.family.Continuous;
import gsbps.family.Distribution;
import gsbps.family.Family;
import gsbps.family.Link;
import gsbps.family.Parameter;
import gsbps.testing.Densities;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** The likelihood of some {@link GeneratedData}. */
record GeneratedLikelihood(Form form, String family) {
    private static final int NODES = 101;

    /** The prior precision of a further predictor's intercept and slopes. */
    private static final double TAU = 0.1;

    enum Form {
        PLAIN,
        PREDICTED,
        LINKED,
        CENSORED,
        HAZARDS;

        /** The responses of a hazard's family are its times. */
        List<String> families() {
            return switch (this) {
                case PLAIN -> Densities.namesOf(Distribution.class);
                case PREDICTED ->
                    Densities.varyingDistributions().stream()
                            .filter(name -> !parametersOf(name).isEmpty())
                            .toList();
                case LINKED ->
                    Densities.varyingDistributions().stream()
                            .filter(name -> !name.matches("BinomialProbit|BinomialCloglog"))
                            .toList();
                case CENSORED -> Densities.namesOf(Continuous.class);
                case HAZARDS -> List.of("Gamma");
            };
        }
    }

    private static List<Parameter> parametersOf(String family) {
        return Distribution.named(family).parameters(1, 1);
    }

    boolean isPlain() {
        return form == Form.PLAIN;
    }

    /** Returns whether a row takes many times longer than under the fast kernels. */
    boolean isCostly() {
        return form != Form.HAZARDS && (isDistributional() || family.equals("Tweedie"));
    }

    private boolean isDistributional() {
        return !isPlain() || !(Distribution.named(family) instanceof Family);
    }

    /** Adds to a description that has its first predictor, given the positions and the standardised responses. */
    void complete(Spec spec, double[] x, double[] y, Random random) {
        if (isDistributional()) {
            spec.distributional();
        }
        switch (form) {
            case PLAIN -> {}
            case PREDICTED -> predictParameters(spec, x, random);
            case LINKED -> changeLink(spec, y, random);
            case CENSORED -> censor(spec, y, random);
            case HAZARDS -> followUp(spec, y, random);
        }
    }

    /** One or all of the parameters get a line, a smooth or groups. */
    private void predictParameters(Spec spec, double[] x, Random random) {
        List<Parameter> all = parametersOf(family);
        int[] predicted =
                random.nextBoolean() ? MathArrays.natural(all.size()) : new int[] {random.nextInt(all.size())};
        spec.with(
                "likelihood.predicted",
                Arrays.stream(predicted).asDoubleStream().toArray());
        for (int i = 0; i < predicted.length; i++) {
            Parameter parameter = all.get(predicted[i]);
            spec.nextPredictor().with("predictors." + (i + 2) + ".tau", TAU, TAU);
            spec.offset(filled(x.length, parameter.toFree(parameter.start()))).column(Spec.ones(x.length));
            switch (random.nextInt(3)) {
                case 0 -> spec.column(StatUtils.normalize(x));
                case 1 -> spec.smooth(x, 8, 2, true);
                default -> spec.groups(random.ints(x.length, 0, 4).toArray(), 4);
            }
        }
    }

    /** The predictor starts at the link of a typical mean, and its unit multiplies that mean by about e. */
    private void changeLink(Spec spec, double[] y, Random random) {
        Link own = Distribution.named(family).link();
        List<Link> choices = own == Link.LOGIT
                ? List.of(Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT, Link.LOG, Link.IDENTITY)
                : List.of(own == Link.LOG ? Link.IDENTITY : Link.LOG, Link.INVERSE, Link.SQRT);
        Link link = choices.get(random.nextInt(choices.size()));
        double typical = (Arrays.stream(y).map(Math::abs).sum() + 0.5) / (y.length + 1);
        double start = link.of(typical);
        double spread = own == Link.LOGIT ? 1 : Math.abs(typical / link.slope(start, typical));
        spec.link(link.name(), spread, 1).offset(filled(y.length, start / spread));
    }

    /** Up to nine rows in ten are cut off at a quantile, or rounded to intervals that may be wide or very narrow. */
    private static void censor(Spec spec, double[] y, Random random) {
        double[] lower = y.clone();
        double[] upper = y.clone();
        double share = 0.9 * random.nextDouble();
        double width = Math.pow(10, -random.nextInt(7));
        double highest = StatUtils.percentile(y, 100 * (1 - share));
        double lowest = StatUtils.percentile(y, 100 * share);
        int side = random.nextInt(3);
        for (int i = 0; i < y.length; i++) {
            if (side == 0 && y[i] > highest) {
                lower[i] = highest;
                upper[i] = Double.POSITIVE_INFINITY;
            } else if (side == 1 && y[i] < lowest) {
                lower[i] = Double.NEGATIVE_INFINITY;
                upper[i] = lowest;
            } else if (side == 2 && random.nextDouble() < share) {
                lower[i] = width * Math.floor(y[i] / width);
                upper[i] = lower[i] + width;
            }
        }
        spec.with("likelihood.lower", lower).with("likelihood.upper", upper);
    }

    /** From one subject to all have an event, and in half of the studies most enter late. */
    private static void followUp(Spec spec, double[] times, Random random) {
        double last = StatUtils.max(times);
        double[] stops =
                Arrays.stream(times).map(time -> time / last * (NODES - 1)).toArray();
        boolean late = random.nextBoolean();
        double[] starts = Arrays.stream(stops)
                .map(stop -> late ? stop * Math.max(0, random.nextDouble(-0.3, 1)) : 0)
                .toArray();
        double share = random.nextDouble(1.2);
        double[] events = IntStream.range(0, times.length)
                .mapToDouble(row -> row == 0 || random.nextDouble() < share ? 1 : 0)
                .toArray();
        double rate = StatUtils.sum(events) / StatUtils.sumDifference(stops, starts);
        spec.hazards(starts, stops).with("likelihood.y", events).nextPredictor();
        spec.offset(filled(NODES, Math.log(rate))).smooth(Spec.positions(NODES), 10, 2, true);
    }

    private static double[] filled(int length, double value) {
        return MathArrays.scale(value, Spec.ones(length));
    }
}
