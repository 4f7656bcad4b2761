package gsbps.calibration;

import static gsbps.calibration.Curve.Trait.ADAPTIVE;
import static gsbps.calibration.Curve.Trait.CENTRED;
import static gsbps.calibration.Curve.Trait.CYCLIC;
import static gsbps.calibration.Curve.Trait.FLOORED;
import static gsbps.calibration.Curve.Trait.REGIONS;
import static gsbps.calibration.Curve.Trait.WEIGHTED;

import gsbps.calibration.Experiment.Method;
import gsbps.testing.Factor;
import gsbps.testing.Penalties;
import gsbps.testing.Product;
import gsbps.testing.Products;
import gsbps.testing.Spec;
import gsbps.testing.Splines;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** Every experiment. Each thinning is set by the draws' autocorrelation, without sight of the ranks. */
final class Catalogue {
    private static final int BLOCKED_THIN = 5;
    private static final int LEVELS = 8;
    private static final int PAIRS = Scenario.ROWS / 2;
    private static final double[] NONE = {};
    private static final double[] X = covariate(pair -> pair / (PAIRS - 1.0));
    /** The same values in another order. */
    private static final double[] OTHER_X = covariate(pair -> pair * 3 % PAIRS / (PAIRS - 1.0));

    private static final double[] ONES = covariate(pair -> 1);
    private static final double[] NUMBER = covariate(pair -> 0.3 + Math.cos(2.0 * pair));
    private static final double[] FIRST_LEVEL = covariate(pair -> 1 - pair % 2);
    private static final double[] SECOND_LEVEL = covariate(pair -> pair % 2);
    private static final double[] SWAY = covariate(pair -> 0.5 * Math.sin(pair));
    private static final double[] EXPOSURE = covariate(pair -> 1 + 0.5 * Math.sin(pair));
    private static final double[] UNEVEN_TIMES = {0, 0.25, 1.25, 2.25, 2.75, 5.5, 6.5, 6.625, 8, 9};
    private static final List<double[]> INTERCEPT = List.of(ONES);

    private final List<Experiment> experiments = new ArrayList<>();

    private Catalogue() {}

    static List<Experiment> all() {
        Catalogue catalogue = new Catalogue();
        catalogue.addPaperModels();
        catalogue.addAdditiveModels();
        catalogue.addOtherPenalties();
        catalogue.addShapes();
        catalogue.addGroups();
        catalogue.addManyLevels();
        catalogue.addSurfaces();
        catalogue.addRandomCoefficients();
        catalogue.addSeries();
        catalogue.addHardModels();
        catalogue.addCompositeLinks();
        catalogue.addDistributions();
        catalogue.addSecondPredictors();
        catalogue.addLinksAndCensoring();
        catalogue.addHazards();
        return catalogue.experiments;
    }

    private void addPaperModels() {
        add(new Scenario("poisson-order1", Response.POISSON, NONE, List.of(), new Curve(X, NONE, 7, 1)), 8);
        add(new Scenario("logit-order2", Response.LOGIT, NONE, List.of(), new Curve(X, NONE, 7, 2, FLOORED)), 12);
        add(new Scenario("negbin-order3", Response.NEGBIN, NONE, List.of(), new Curve(X, NONE, 6, 3)), 15);
    }

    private void addAdditiveModels() {
        List<double[]> linear = List.of(ONES, NUMBER);
        List<double[]> levels = List.of(FIRST_LEVEL, SECOND_LEVEL);
        Curve cubic = new Curve(X, NONE, 6, 3, WEIGHTED, FLOORED);
        Curve other = centred(OTHER_X, NONE, 1);
        add(new Scenario("poisson-linear", Response.POISSON, EXPOSURE, linear), 8);
        add(new Scenario("probit-offset", Response.PROBIT, SWAY, linear, cubic), 8);
        add(new Scenario("cloglog-two", Response.CLOGLOG, NONE, INTERCEPT, centred(X, NONE, 2), other), 10);
        Scenario factor = new Scenario(
                "gaussian-factor", Response.GAUSSIAN, NONE, levels, floored(FIRST_LEVEL, 2), floored(SECOND_LEVEL, 2));
        add(factor, 12);
        add(factor, Method.PLANTED, BLOCKED_THIN);
        add(new Scenario("gamma-number", Response.GAMMA, NONE, linear, centred(X, NUMBER, 2)), 10);
        Scenario student = new Scenario("student-centred", Response.STUDENT, NONE, INTERCEPT, floored(NONE, 1));
        add(student, 8);
        add(student, Method.SWEEP, 12);
        Scenario zip = new Scenario("zip-offset", Response.ZIP, EXPOSURE, INTERCEPT, centred(X, NONE, 1));
        add(zip, 6);
        add(zip, Method.SWEEP, 12);
    }

    private void addOtherPenalties() {
        Curve cyclic = new Curve(X, NONE, 6, 2, CENTRED, FLOORED, CYCLIC);
        Curve local = new Curve(X, NONE, 7, 2, WEIGHTED, ADAPTIVE);
        Curve regional = new Curve(X, NONE, 10, 2, WEIGHTED, FLOORED, ADAPTIVE, REGIONS);
        Curve both = new Curve(X, NONE, 6, 2, CENTRED, CYCLIC, ADAPTIVE, REGIONS);
        Curve flooredBoth = new Curve(X, NONE, 6, 2, WEIGHTED, FLOORED, CYCLIC, ADAPTIVE, REGIONS);
        add(new Scenario("poisson-cyclic", Response.POISSON, EXPOSURE, INTERCEPT, cyclic), 10);
        add(new Scenario("negbin-adaptive", Response.NEGBIN, EXPOSURE, INTERCEPT, local), 8);
        Scenario regions = new Scenario("gaussian-regions", Response.GAUSSIAN, NONE, INTERCEPT, regional);
        add(regions, 14);
        add(regions, Method.PLANTED, BLOCKED_THIN);
        add(new Scenario("logit-cyclic-regions", Response.LOGIT, NONE, INTERCEPT, both), 10);
        // With a floor, only a cycle has more weights than lambda has directions, which their trade must know.
        add(new Scenario("poisson-cyclic-regions", Response.POISSON, NONE, INTERCEPT, flooredBoth), Method.GIBBS, 10);
    }

    /** Alone, beside a series or a free smooth, and as a factor's curves whose levels go to groups. */
    private void addShapes() {
        Effect rising = new ShapedCurve(new Curve(X, NONE, 7, 2, CENTRED, FLOORED), 1, 0);
        Scenario alone = new Scenario("poisson-shape-monotone", Response.POISSON, NONE, INTERCEPT, rising);
        add(alone, Method.BLOCKED, BLOCKED_THIN);
        add(alone, Method.GIBBS, 20);
        Effect series = new ProductEffect(Products.series(2, UNEVEN_TIMES));
        add(
                new Scenario("gaussian-shape-series", Response.GAUSSIAN, NONE, INTERCEPT, rising, series),
                Method.BLOCKED,
                10);
        Effect concave = new ShapedCurve(new Curve(X, NONE, 6, 3, WEIGHTED), 0, -1);
        Scenario beside = new Scenario(
                "gaussian-shape-concave", Response.GAUSSIAN, NONE, INTERCEPT, concave, centred(OTHER_X, NONE, 1));
        add(beside, Method.BLOCKED, BLOCKED_THIN);
        Effect[] pairs = {
            new ShapedCurve(floored(FIRST_LEVEL, 2), 1, 1),
            new ShapedCurve(floored(SECOND_LEVEL, 2), -1, 1),
            Intercepts.dealt(2, 3)
        };
        Scenario groups = new Scenario("logit-shape-pairs", Response.LOGIT, NONE, INTERCEPT, pairs);
        add(groups, Method.BLOCKED, BLOCKED_THIN);
        add(groups, Method.GIBBS, 15);
    }

    /** No linear column makes up a level of the factor, so each smooth passes its own to a group's intercept. */
    private void addGroups() {
        Effect[] effects = {floored(FIRST_LEVEL, 2), new Curve(X, SECOND_LEVEL, 5, 1, WEIGHTED), Intercepts.dealt(2, 3)
        };
        add(new Scenario("logit-groups", Response.LOGIT, NONE, INTERCEPT, effects), 12);
    }

    /** Enough curves for local moves. They belong to two crossed factors, so each row has two. */
    private void addManyLevels() {
        List<double[]> columns = new ArrayList<>();
        Effect[] curves = new Effect[2 * LEVELS];
        for (int level = 0; level < LEVELS; level++) {
            columns.add(indicator(row -> row % LEVELS, level));
            double[] crossed = indicator(row -> row * LEVELS / Scenario.ROWS, level);
            curves[2 * level] = floored(columns.get(level), 2);
            curves[2 * level + 1] = new Curve(OTHER_X, MathArrays.scale(2, crossed), 4, 1);
        }
        add(new Scenario("poisson-levels", Response.POISSON, EXPOSURE, columns, curves), Method.BLOCKED, BLOCKED_THIN);
    }

    private static double[] indicator(IntUnaryOperator levelOfRow, int level) {
        return IntStream.range(0, Scenario.ROWS)
                .mapToDouble(row -> levelOfRow.applyAsInt(row) == level ? 1 : 0)
                .toArray();
    }

    private void addSurfaces() {
        Effect cyclic = new ProductEffect(Products.surface(Priors.TAU, X, OTHER_X, 4, true));
        addBoth(new Scenario("gaussian-tensor-cyclic", Response.GAUSSIAN, NONE, INTERCEPT, cyclic), 5, 12);
        Effect multiplied = new ProductEffect(Product.centred(
                Penalties.tensor(Priors.TAU, Splines.differences(5, 1, false), Splines.differences(4, 2, false)),
                Factor.columns(NUMBER),
                Factor.splines(X, 5, false),
                Factor.splines(OTHER_X, 4, false)));
        addBoth(
                new Scenario("poisson-tensor-by", Response.POISSON, EXPOSURE, List.of(ONES, NUMBER), multiplied),
                5,
                12);
        Effect pure = new ProductEffect(Products.interaction(Priors.TAU, X, OTHER_X, 4));
        addBoth(new Scenario("logit-interaction", Response.LOGIT, NONE, INTERCEPT, centred(X, NONE, 2), pure), 5, 10);
    }

    /** Some have no intercept, with which sweeps would need several times the thinning. */
    private void addRandomCoefficients() {
        int[] halves = Intercepts.dealt(2, 2).levels();
        int[] thirds = Intercepts.dealt(3, 3).levels();
        Effect curves = new ProductEffect(Products.curves(halves, 2, X, 5));
        addBoth(new Scenario("poisson-curves", Response.POISSON, NONE, List.of(), curves), 5, 30);
        // The smooth passes its level to a coefficient that is correlated with another.
        Effect two = new ProductEffect(Products.slopes(halves, 3, true, ONES, NUMBER));
        addBoth(new Scenario("logit-slopes2", Response.LOGIT, NONE, INTERCEPT, floored(FIRST_LEVEL, 2), two), 5, 15);
        Effect three = new ProductEffect(Products.slopes(thirds, 3, true, ONES, NUMBER, SWAY));
        addBoth(new Scenario("gaussian-slopes3", Response.GAUSSIAN, NONE, List.of(), three), 5, 25);
        Effect separate = new ProductEffect(Products.slopes(thirds, 4, false, ONES, NUMBER));
        addBoth(new Scenario("negbin-uncorrelated", Response.NEGBIN, NONE, INTERCEPT, separate), 5, 25);
        // Enough coefficients for the sparse factorisation.
        Effect[] many = {
            floored(NONE, 2), new ProductEffect(Products.curves(thirds, 8, OTHER_X, 5)), Intercepts.dealt(5, 12)
        };
        add(new Scenario("gaussian-sparse", Response.GAUSSIAN, NONE, INTERCEPT, many), Method.BLOCKED, BLOCKED_THIN);
        many[2] = new ProductEffect(Products.series(2, UNEVEN_TIMES));
        add(new Scenario("poisson-sparse", Response.POISSON, NONE, INTERCEPT, many), Method.BLOCKED, 10);
    }

    private void addSeries() {
        double[][] times = {{0, 1, 2, 4, 5}, {7}, {3, 6, 7, 8}};
        Effect whole = new ProductEffect(Products.series(2, times));
        addBoth(new Scenario("poisson-ar1-whole", Response.POISSON, NONE, List.of(), whole), 10, 15);
        Effect uneven = new ProductEffect(Products.series(2, UNEVEN_TIMES));
        addBoth(new Scenario("gaussian-ar1-uneven", Response.GAUSSIAN, NONE, INTERCEPT, uneven), 10, 60);
    }

    private void addBoth(Scenario scenario, int blockedThin, int gibbsThin) {
        add(scenario, Method.BLOCKED, blockedThin);
        add(scenario, Method.GIBBS, gibbsThin);
    }

    /** Models that reach parts of the blocked sampler which the others hardly use. */
    private void addHardModels() {
        Scenario crossed = new Scenario(
                        "negbin-crossed",
                        Response.NEGBIN,
                        NONE,
                        INTERCEPT,
                        Intercepts.dealt(4, 150),
                        Intercepts.dealt(3, 150))
                .apart();
        addHard(crossed);
        add(crossed, Method.PLANTED, BLOCKED_THIN);
        // Nearly separated data are far from the Gaussian reference, which tries the trajectories.
        double[] steep = MathArrays.scale(6, NUMBER);
        addHard(new Scenario("logit-separated", Response.LOGIT, NONE, List.of(ONES, steep), centred(X, steep, 1)));
        // With a group for each row, sigma and lambda explain the same spread, so draws from their tables need theirs.
        Intercepts singles = new Intercepts(IntStream.range(0, Scenario.ROWS).toArray(), Scenario.ROWS);
        addHard(new Scenario("gaussian-confounded", Response.GAUSSIAN, NONE, INTERCEPT, singles));
    }

    /** The latent model of Rt, and that of a grouped sample with an outer effect added. */
    private void addCompositeLinks() {
        Scenario totals = new Scenario(
                "composite-totals",
                new Composition(Response.TOTAL),
                NONE,
                INTERCEPT,
                floored(NONE, 2),
                Intercepts.dealt(3, 3));
        add(totals, Method.BLOCKED, BLOCKED_THIN);
        add(totals, Method.GIBBS, 20);
        add(totals, Method.SWEEP, 30);
        Curve local = new Curve(X, NONE, 7, 2, WEIGHTED, ADAPTIVE);
        add(
                new Scenario(
                        "composite-poisson",
                        new Composition(Response.POISSON),
                        SWAY,
                        INTERCEPT,
                        local,
                        Intercepts.dealt(2, 2)),
                Method.BLOCKED,
                BLOCKED_THIN);
    }

    /** Sweeps take these coefficients from a grid, which is slow, so most of the models are lines. */
    private void addDistributions() {
        addLine("zinb-line", new Distributional(Response.ZINB), EXPOSURE, 5);
        addLine("hurdle-poisson", new Distributional(Response.HURDLE_POISSON), EXPOSURE, 4);
        addSmooth("hurdle-negbin", new Distributional(Response.HURDLE_NEGBIN), EXPOSURE);
        addLine("beta-line", new Distributional(Response.BETA), NONE, 4);
        addLine("betabinomial-line", new Distributional(Response.BETA_BINOMIAL), NONE, 4);
        addLine("tweedie-line", new Rows(Response.TWEEDIE), NONE, 5);
        addBoth(new Scenario("ordinal-smooth", Response.ORDINAL, NONE, INTERCEPT, centred(X, NONE, 2)), 5, 6);
    }

    private void addSecondPredictors() {
        Curve second = new Curve(OTHER_X, NONE, 4, 1, WEIGHTED, FLOORED);
        Mechanism sigma = new Distributional(Response.GAUSSIAN).predicting("sigma");
        Scenario scale = new Scenario("predicted-sigma", sigma, NONE, INTERCEPT, centred(X, NONE, 2), second);
        addBoth(scale, 5, 6);
        add(scale, Method.SWEEP, 10);
        addPredicted("zi", new Distributional(Response.ZINB), EXPOSURE);
        addPredicted("hu", new Distributional(Response.HURDLE_POISSON), EXPOSURE);
        addPredicted("rho", new Distributional(Response.NEGBIN), EXPOSURE);
        addPredicted("shape", new Distributional(Response.GAMMA), NONE);
        addPredicted("phi", new Distributional(Response.BETA), NONE);
        addPredicted("df", new Distributional(Response.STUDENT), NONE);
        // On a grid, a series for each row's own power would take too long.
        Mechanism power = new Distributional(Response.TWEEDIE).predicting("power");
        add(new Scenario("predicted-power", power, NONE, INTERCEPT, Intercepts.dealt(2, 2)), Method.BLOCKED, 5);
    }

    private void addLinksAndCensoring() {
        addSmooth("link-cauchit", new Distributional(Response.LOGIT).cauchit(), NONE);
        addLine("link-sqrt", new Distributional(Response.GAMMA).squareRoot(), EXPOSURE, 4);
        addSmooth("censored-gaussian", new Censoring(Response.GAUSSIAN), SWAY);
        addLine("censored-gamma", new Censoring(Response.GAMMA), NONE, 4);
        addLine("censored-beta", new Censoring(Response.BETA), NONE, 4);
        Mechanism student = new Censoring(Response.STUDENT).predicting("sigma");
        add(new Scenario("censored-student", student, SWAY, INTERCEPT, Intercepts.dealt(2, 2)), Method.BLOCKED, 5);
    }

    private void addHazards() {
        double[] nodes = Spec.positions(Survival.NODES);
        double[] rate = covariate(pair -> Math.log(2.0 / Survival.NODES));
        Curve baseline = new Curve(nodes, NONE, 6, 2, WEIGHTED, FLOORED);
        addBoth(new Scenario("hazard-right", new Survival(false), rate, List.of(ONES, NUMBER), baseline), 5, 8);
        Effect[] effects = {Intercepts.dealt(3, 3), centred(nodes, NONE, 1)};
        addBoth(new Scenario("hazard-late-frailty", new Survival(true), rate, INTERCEPT, effects), 5, 15);
    }

    private void addLine(String name, Mechanism mechanism, double[] offset, int gibbsThin) {
        addBoth(new Scenario(name, mechanism, offset, List.of(ONES, NUMBER)), BLOCKED_THIN, gibbsThin);
    }

    private void addSmooth(String name, Mechanism mechanism, double[] offset) {
        addBoth(new Scenario(name, mechanism, offset, INTERCEPT, centred(X, NONE, 2)), BLOCKED_THIN, 8);
    }

    private void addPredicted(String parameter, Distributional rows, double[] offset) {
        Effect groups = Intercepts.dealt(2, 2);
        addBoth(new Scenario("predicted-" + parameter, rows.predicting(parameter), offset, INTERCEPT, groups), 5, 6);
    }

    private void addHard(Scenario scenario) {
        add(scenario, Method.BLOCKED, 2 * BLOCKED_THIN);
    }

    /** The published sampler uses a grid only in families that have a parameter. */
    private void add(Scenario scenario, int gibbsThin) {
        add(scenario, Method.BLOCKED, BLOCKED_THIN);
        add(scenario, Method.GIBBS, gibbsThin);
        if (!scenario.mechanism.parameters().isEmpty()) {
            add(scenario, Method.DENSE, gibbsThin);
        }
    }

    private void add(Scenario scenario, Method method, int thin) {
        experiments.add(new Experiment(scenario, method, thin));
    }

    private static Curve centred(double[] positions, double[] by, int order) {
        return new Curve(positions, by, 5, order, CENTRED);
    }

    /** Its centring has unequal weights. */
    private static Curve floored(double[] by, int order) {
        return new Curve(X, by, 5, order, WEIGHTED, FLOORED);
    }

    private static double[] covariate(IntToDoubleFunction ofPair) {
        return IntStream.range(0, Scenario.ROWS)
                .map(row -> row / 2)
                .mapToDouble(ofPair)
                .toArray();
    }
}
