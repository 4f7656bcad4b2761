package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.math.SparseRow;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Shape;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.GaussianReference;
import gsbps.whitening.Partition;
import gsbps.whitening.Whitening;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The terms that make room for a shaped term's curve: the block that carries its level, which is usually all that have
 * no shape. Every vector is by coefficient of the model.
 */
final class Companions {
    /** For each edge of the {@link Shape}, the likelihood's curvature times it, for unit information. */
    final double[][] pulls;

    /** The log likelihood's slope where the term and its companions are 0, for unit information. */
    final double[] slope;

    /** For each edge, how far the companions follow it, at the last {@link #catchUp}. */
    final double[][] regression;

    private final Model model;
    private final Shape shape;
    private final int first;
    private final int[] terms;
    private final GaussianReference reference;
    private final Whitening whitening;

    Companions(int term, Shape shape, Posterior posterior) {
        this.shape = shape;
        model = posterior.model;
        first = model.layout.first(term);
        int carrier = model.levels.carrier(term).term;
        BlockCoordinates block = Partition.withoutShapes(model).stream()
                .filter(own -> Arrays.stream(own.terms).anyMatch(member -> member == carrier))
                .findFirst()
                .orElseThrow();
        terms = IntStream.concat(Arrays.stream(block.terms), IntStream.of(term))
                .sorted()
                .toArray();
        reference = new GaussianReference(block, posterior);
        whitening = new Whitening(reference, posterior);
        slope = new double[model.layout.coefficients()];
        pulls = new double[shape.size][slope.length];
        regression = new double[shape.size][slope.length];
    }

    /** Takes the likelihood's curvature, and its gradient at a centre, both for unit information. */
    void set(double[] curvature, double[] centre, double[] gradient) {
        reference.set(curvature, centre, gradient);
        System.arraycopy(gradient, 0, slope, 0, slope.length);
        double[][] byOwn = new double[shape.size + 1][slope.length];
        model.likelihood.curvatureRows(curvature, terms, (row, weight) -> {
            double predictor = 0;
            for (int entry = 0; entry < row.count(); entry++) {
                predictor += row.value(entry) * centre[row.column(entry)];
                int own = row.column(entry) - first;
                if (own >= 0 && own < byOwn.length) {
                    add(weight * row.value(entry), row, byOwn[own]);
                }
            }
            add(weight * predictor, row, slope);
        });
        for (int j = 0; j < pulls.length; j++) {
            Arrays.fill(pulls[j], 0);
            for (int own = 0; own < byOwn.length; own++) {
                Kernels.addScaled(shape.edge(j)[own], byOwn[own], pulls[j], slope.length);
            }
        }
    }

    private static void add(double amount, SparseRow row, double[] sum) {
        for (int entry = 0; entry < row.count(); entry++) {
            sum[row.column(entry)] += amount * row.value(entry);
        }
    }

    /** Adapts the regression to a state's hyperparameters. */
    void catchUp(State state) {
        whitening.build(state);
        for (int j = 0; j < pulls.length; j++) {
            whitening.respond(pulls[j], -state.hyper.information(), regression[j]);
        }
    }

    /** Returns the product of a vector with an edge and what follows it. */
    double along(int edge, double[] vector) {
        return Kernels.dot(shape.edge(edge), 0, vector, first, shape.size + 1)
                + Kernels.dot(regression[edge], 0, vector, 0, vector.length);
    }
}
