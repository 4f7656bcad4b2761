package gsbps.testing;

import gsbps.bridge.Bridge;
import gsbps.bridge.ModelDescription;
import gsbps.gibbs.Control;
import gsbps.input.Inputs;
import gsbps.model.Model;
import gsbps.run.Plan;
import gsbps.term.GroupTerm;
import gsbps.term.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A model and its run, described and sampled through the bridge as R does it. */
public final class Spec {
    public static final double[] NONE = {};

    private static final List<String> PRIOR = List.of("a_delta", "b_delta", "nu", "a_rho", "b_rho", "epsilon", "tau");

    private final Map<String, double[]> arrays = new HashMap<>();
    private final Map<String, String> texts = new HashMap<>();
    private String predictor = "predictors.1";

    /** Starts with R's default prior for additive models. */
    public Spec(String family, double[] y, double[] weights) {
        with("likelihood.type", "RowLikelihood").with("likelihood.family", family);
        with("likelihood.y", y).with("likelihood.weights", weights).with("predictors", 1);
        if (family.equals("Ordinal")) {
            with("likelihood.levels", 3).with("likelihood.anchor", 0);
        }
        with("control.ars_spread", 2).with("control.ars_points", 5).with("control.bracket_margin", 1);
        with("control.grid_points", 100)
                .with("control.grid_cutoff", Math.log(0.01))
                .with("control.grid", "even");
        prior(0.5, 0.5, 1, 1e-4, 1e-4, 0, 1e-5);
    }

    public static double[] ones(int length) {
        double[] ones = new double[length];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Returns evenly spaced positions from 0 to 1. */
    public static double[] positions(int length) {
        double[] positions = new double[length];
        Arrays.setAll(positions, i -> i / (length - 1.0));
        return positions;
    }

    /** Returns random intercepts, for tests that work below the bridge. */
    public static Term groupTerm(int[] levels, int count) {
        return new GroupTerm(new Inputs().put("level", doubles(levels)).put("count", count), Series.PRIOR);
    }

    /** Returns the arrays by which the bridge takes a sparse matrix. */
    public static Map<String, double[]> sparse(double[][] rows) {
        return Map.of(
                "lengths",
                        Arrays.stream(rows)
                                .mapToDouble(row -> filled(row).count())
                                .toArray(),
                "columns",
                        Arrays.stream(rows)
                                .flatMapToInt(Spec::filled)
                                .asDoubleStream()
                                .toArray(),
                "values",
                        Arrays.stream(rows)
                                .flatMapToDouble(Arrays::stream)
                                .filter(value -> value != 0)
                                .toArray());
    }

    private static IntStream filled(double[] row) {
        return IntStream.range(0, row.length).filter(column -> row[column] != 0);
    }

    private static double[] doubles(int[] values) {
        return Arrays.stream(values).asDoubleStream().toArray();
    }

    public Spec with(String name, double... values) {
        arrays.put(name, values);
        return this;
    }

    public Spec with(String name, String text) {
        texts.put(name, text);
        return this;
    }

    public Spec with(String name, double[][] matrix) {
        sparse(matrix).forEach((part, values) -> with(name + "." + part, values));
        return this;
    }

    /** Lengthens a list, and returns the name of its new element. */
    public String append(String list) {
        int length = 1 + (int) arrays.getOrDefault(list, new double[1])[0];
        with(list, length);
        return list + "." + length;
    }

    public Spec prior(double... constants) {
        for (int i = 0; i < constants.length; i++) {
            with("prior." + PRIOR.get(i), constants[i]);
        }
        return this;
    }

    /** Adds a predictor, which the columns, groups and smooths that follow enter. */
    public Spec nextPredictor() {
        predictor = append("predictors");
        return this;
    }

    /** Changes to the likelihood for further predictors, other links and censoring. */
    public Spec distributional() {
        return with("likelihood.type", "DistributionalLikelihood");
    }

    /** Changes to proportional hazards, whose events are the response. */
    public Spec hazards(double[] starts, double[] stops) {
        texts.remove("likelihood.family");
        return with("likelihood.type", "HazardLikelihood")
                .with("likelihood.start", starts)
                .with("likelihood.stop", stops);
    }

    public Spec link(String name, double spread, double divisor) {
        return with("likelihood.link.name", name)
                .with("likelihood.link.spread", spread)
                .with("likelihood.link.divisor", divisor);
    }

    public Spec offset(double[] values) {
        return with(predictor + ".offset", values);
    }

    public Spec column(double[] values) {
        return with(append(predictor + ".columns"), values);
    }

    public Spec groups(int[] levels, int count) {
        String term = append(predictor + ".terms");
        return with(term + ".type", "GroupTerm")
                .with(term + ".level", doubles(levels))
                .with(term + ".count", count);
    }

    /** Adds a smooth with no multiplier that is neither cyclic nor adaptive. */
    public Spec smooth(double[] positions, int k, int order, boolean centred) {
        return smooth(positions, NONE, k, order, centred ? ones(k) : NONE, false, NONE);
    }

    public Spec smooth(
            double[] positions, double[] by, int k, int order, double[] centring, boolean cyclic, double[] adaptation) {
        String term = append(predictor + ".terms") + ".";
        with(term + "type", "SmoothTerm").with(term + "position", positions).with(term + "by", by);
        with(term + "k", k).with(term + "order", order).with(term + "centring", centring);
        return with(term + "cyclic", cyclic ? 1 : 0).with(term + "adaptation", adaptation);
    }

    /** The paper's grid has a bias of its own, which comparisons with exact answers must not see. */
    public Spec denseGrid() {
        return with("control.grid", "dense");
    }

    /** Returns a bridge that knows the model and still needs its chains. */
    public Bridge describe() {
        Bridge bridge = new Bridge();
        arrays.forEach((name, values) -> bridge.putArrays(new String[] {name}, new int[] {values.length}, values));
        texts.forEach((name, text) -> bridge.putTexts(new String[] {name}, new String[] {text}));
        return bridge;
    }

    /** Returns the model, for tests that work below the bridge. */
    public Model model() {
        Inputs inputs = new Inputs();
        arrays.forEach(inputs::put);
        texts.forEach(inputs::put);
        return new ModelDescription(inputs).build();
    }

    public Plan plan(String sampler, int warmup) {
        return new Plan(model(), sampler, Control.PUBLISHED, warmup);
    }

    /** Runs one chain, and returns its draws by parameter, the log posterior last. */
    public double[][] sample(String sampler, int warmup, int draws) {
        try (Session session = new Session(this, sampler, warmup, 1, NONE)) {
            return session.run(warmup + draws, 1)[0];
        }
    }
}
