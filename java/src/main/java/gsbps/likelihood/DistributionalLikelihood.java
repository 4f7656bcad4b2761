package gsbps.likelihood;

import gsbps.family.Continuous;
import gsbps.family.Distribution;
import gsbps.family.Parameter;
import gsbps.family.RowBuffer;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.model.Work;
import gsbps.term.DataColumns;
import gsbps.term.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Independent rows under any {@link Distribution}: with further predictors for its parameters, another link, or
 * censored responses. A further predictor gives its parameter on that parameter's sampling scale.
 *
 * <p>The curvature leaves out what joins two predictors, so it holds one number for each predictor and row.
 */
public final class DistributionalLikelihood implements Likelihood {
    /** Where negative curvatures cancel nearly all of the positive ones, this share is kept. */
    private static final double LEAST_SHARE = 0.1;

    final Distribution distribution;
    final Optional<ChangedLink> link;
    final List<DesignMatrix> designs;

    /** All of the distribution's parameters. */
    final List<Parameter> all;

    /** For each further predictor, the number of its parameter. */
    final int[] predicted;

    final boolean[] varies;

    /** By row of the designs. The censored rows come last, and only they have ends. */
    final double[] response;

    final double[] weights;
    final int exactRows;
    final double[] lower;
    final double[] upper;
    final double largestCount;

    private final List<Parameter> constants = new ArrayList<>();
    private final double typicalEta;

    /**
     * Reads the {@link Observations}, the parameters that are {@code predicted}, perhaps another {@code link},
     * and perhaps each row's {@code lower} and {@code upper} end. These are equal in a row that is
     * not censored; in one that is, the response serves only for starting values.
     */
    public DistributionalLikelihood(Inputs inputs, List<Predictor> predictors, Prior prior) {
        Observations data = Observations.of(inputs);
        distribution = data.distribution;
        link = inputs.array("link.spread").length > 0
                ? Optional.of(new ChangedLink(inputs.part("link"), distribution.link()))
                : Optional.empty();
        all = distribution.parameters(prior.rhoShape(), prior.rhoRate());
        predicted = inputs.integers("predicted", 0, all.size());
        Require.length("the predictors", predictors.size(), 1 + predicted.length);
        varies = new boolean[all.size()];
        for (int which : predicted) {
            Require.that(!varies[which], "A parameter's number among the predicted", "given once", which);
            varies[which] = true;
        }
        IntStream.range(0, varies.length)
                .filter(which -> !varies[which])
                .forEach(which -> constants.add(all.get(which)));
        double[] from = inputs.array("lower");
        double[] to = inputs.array("upper");
        checkEnds(from, to, data);
        int[] informative = data.informativeRows();
        int[] censored = Arrays.stream(informative)
                .filter(row -> from.length > 0 && from[row] < to[row])
                .toArray();
        int[] rows = IntStream.concat(
                        Arrays.stream(informative).filter(row -> from.length == 0 || from[row] == to[row]),
                        Arrays.stream(censored))
                .toArray();
        predictors.forEach(predictor -> predictor.requireRows(data.response.length));
        designs = DesignMatrix.of(predictors, Collections.nCopies(predictors.size(), rows));
        response = DataColumns.select(data.response, rows);
        weights = DataColumns.selectOr(data.weights, rows, 1);
        exactRows = rows.length - censored.length;
        lower = DataColumns.select(from, censored);
        upper = DataColumns.select(to, censored);
        double largest = 0;
        double sum = 0;
        for (int row = 0; row < rows.length; row++) {
            largest = Math.max(largest, RowBuffer.countOf(response[row], weights[row]));
            sum += distribution.start(response[row], weights[row]);
        }
        largestCount = largest;
        typicalEta = sum / rows.length;
    }

    private static void checkEnds(double[] from, double[] to, Observations data) {
        Require.length("the upper ends", to.length, from.length);
        if (from.length > 0) {
            Require.length("the lower ends", from.length, data.response.length);
        }
        for (int row = 0; row < from.length; row++) {
            Require.that(from[row] <= to[row], "A lower end", "at most the upper one", from[row]);
            boolean allowed = from[row] == to[row] || data.distribution instanceof Continuous;
            Require.that(allowed, "In this family a lower end", "equal to the upper one", from[row]);
        }
    }

    @Override
    public List<DesignMatrix> designs() {
        return designs;
    }

    @Override
    public List<Parameter> parameters() {
        return Collections.unmodifiableList(constants);
    }

    @Override
    public double normaliser(double[] parameters) {
        return 0;
    }

    /** With several predictors no one factor scales all of the curvature. */
    @Override
    public double information(double[] parameters) {
        return predicted.length > 0 ? 1 : distribution.information(typicalEta, parameters);
    }

    @Override
    public boolean isLogConcave() {
        return false;
    }

    @Override
    public boolean hasHeavyTails() {
        return distribution.hasHeavyTails() || predicted.length > 0 || link.isPresent();
    }

    @Override
    public int slidingParameter() {
        int which = distribution.slidingParameter();
        return which < 0 ? -1 : constants.indexOf(all.get(which));
    }

    @Override
    public boolean hasWalls() {
        return link.isPresent();
    }

    @Override
    public int curvatureLength() {
        return designs.size() * response.length;
    }

    /** Rows of negative curvature are left out, and the others are lowered to keep the total. */
    @Override
    public void curvatureRows(double[] curvature, int[] terms, WeightedRows sink) {
        for (int predictor = 0; predictor < designs.size(); predictor++) {
            int first = predictor * response.length;
            double net = 0;
            double positive = 0;
            for (int i = first; i < first + response.length; i++) {
                net += curvature[i];
                positive += Math.max(0, curvature[i]);
            }
            double share = positive > 0 ? Math.max(LEAST_SHARE, net / positive) : 0;
            designs.get(predictor).giveRows(terms, row -> share * Math.max(0, curvature[first + row]), sink);
        }
    }

    @Override
    public Evaluator newEvaluator(Work work) {
        return new DistributionalPasses(this, work);
    }
}
