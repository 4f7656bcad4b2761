package gsbps.likelihood;

import gsbps.family.Distribution;
import gsbps.family.Link;
import gsbps.family.Parameter;
import gsbps.testing.Densities;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/** Each predictor has an offset, a slope and two groups' intercepts. A quarter of the rows have no weight. */
final class RowStudy {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    final Random random = new Random(1);
    final String family;
    final Distribution distribution;
    final int[] predicted;
    final double[] y;
    final double[] weights;
    final double[] x;
    final int[] groups;
    final double[] lower;
    final double[] upper;
    final Spec spec;
    double offset = 0.2;
    DoubleUnaryOperator toOwnLink = eta -> eta;

    RowStudy(String family, int rows, int... predicted) {
        this.family = family;
        this.predicted = predicted;
        distribution = Distribution.named(family);
        double[] some = DoubleStream.of(0, 0.25, 0.75, 1, 2, 3)
                .filter(distribution::supports)
                .toArray();
        y = random.ints(rows, 0, some.length).mapToDouble(i -> some[i]).toArray();
        weights = random.ints(rows, 0, 4)
                .mapToDouble(i -> i == 0 ? 0 : i == 1 ? 8 : 4)
                .toArray();
        x = random.doubles(rows, -1, 1).toArray();
        groups = random.ints(rows, 0, 2).toArray();
        lower = y.clone();
        upper = y.clone();
        spec = new Spec(family, y, weights).distributional();
        spec.with(
                "likelihood.predicted",
                Arrays.stream(predicted).asDoubleStream().toArray());
        for (int predictor = 0; predictor <= predicted.length; predictor++) {
            (predictor == 0 ? spec : spec.nextPredictor()).column(x).groups(groups, 2);
            spec.offset(MathArrays.scale(predictor == 0 ? offset : 1, Spec.ones(rows)));
        }
    }

    /** Rows are in turn censored on the right, on the left, in an interval, and not at all. */
    RowStudy censored() {
        Arrays.setAll(lower, i -> i % 4 == 1 ? -INFINITY : i % 4 == 2 ? y[i] - 0.4 : y[i]);
        Arrays.setAll(upper, i -> i % 4 == 0 ? INFINITY : i % 4 == 2 ? y[i] + 0.1 : y[i]);
        spec.with("likelihood.lower", lower).with("likelihood.upper", upper);
        return this;
    }

    RowStudy linked(String link, double newOffset, double spread, double divisor) {
        offset = newOffset;
        spec.link(link, spread, divisor).with("predictors.1.offset", MathArrays.scale(offset, Spec.ones(y.length)));
        toOwnLink = eta -> {
            double mean = Densities.mean(link, spread * eta) / divisor;
            return distribution.link() == Link.IDENTITY
                    ? mean
                    : Math.log(distribution.link() == Link.LOG ? mean : mean / (1 - mean));
        };
        return this;
    }

    /** Returns some coefficients, and then a value of each parameter that no predictor gives. */
    double[] point() {
        DoubleStream.Builder point = DoubleStream.builder();
        new Random(2).doubles(3 + 3 * predicted.length, -0.2, 0.2).forEach(point);
        List<Parameter> all = distribution.parameters(1, 1);
        for (int which = 0; which < all.size(); which++) {
            if (predictorOf(which) == 0) {
                point.add(all.get(which).toNatural(0.5));
            }
        }
        return point.build().toArray();
    }

    private int predictorOf(int parameter) {
        return 1 + Arrays.stream(predicted).boxed().toList().indexOf(parameter);
    }

    double logLikelihood(double[] at) {
        List<Parameter> all = distribution.parameters(1, 1);
        int[] sources = Arrays.stream(MathArrays.natural(all.size()))
                .map(this::predictorOf)
                .toArray();
        double sum = 0;
        for (int i = 0; i < y.length; i++) {
            double[] p = new double[all.size()];
            for (int which = 0, next = 3 + 3 * predicted.length; which < p.length; which++) {
                p[which] =
                        sources[which] == 0 ? at[next++] : all.get(which).toNatural(1 + terms(at, sources[which], i));
            }
            double eta = toOwnLink.applyAsDouble(offset + terms(at, 0, i));
            if (weights[i] > 0) {
                sum += lower[i] == upper[i]
                        ? Densities.logLikelihood(family, y[i], weights[i], eta, p)
                        : Densities.logBetween(family, lower[i], upper[i], weights[i], eta, p);
            }
        }
        return sum;
    }

    double terms(double[] at, int predictor, int row) {
        return at[3 * predictor] * x[row] + at[3 * predictor + 1 + groups[row]];
    }

    Trial trial() {
        return new Trial(spec, point());
    }

    Trial assertMatches() {
        Trial trial = trial();
        trial.assertMatches(this::logLikelihood);
        return trial;
    }
}
