package gsbps.model;

import gsbps.math.Require;
import java.util.List;

/** A P-spline of one covariate, perhaps multiplied by another. */
public final class SmoothTerm implements Term {
    private final double[] positions;
    private final double[] by;
    private final Basis basis;
    private final Penalty penalty;
    private final double[] centring;

    /**
     * How a smooth is penalised.
     *
     * @param order order of the differences, 1 to 3
     * @param prior the constants of the priors
     * @param adaptation the prior of the local weights
     */
    public record Smoothing(int order, Prior prior, Adaptation adaptation) {}

    /** Creates the term from positions in [0, 1]; their multipliers and the {@link #centring} may be empty. */
    public SmoothTerm(double[] positions, double[] by, Basis basis, double[] centring, Smoothing smoothing) {
        for (double position : positions) {
            Require.that(position >= 0 && position <= 1, "A position on a basis", "from 0 to 1", position);
        }
        if (centring.length > 0) {
            Require.length("a smooth's centring", centring.length, basis.size());
        }
        for (double weight : centring) {
            Require.positive("A weight of a smooth's centring", weight);
        }
        this.positions = positions;
        this.by = Require.finite("`by`", by);
        this.basis = basis;
        this.centring = centring;
        penalty = Penalty.ofDifferences(
                basis.size(), smoothing.order(), basis.cyclic(), smoothing.prior(), smoothing.adaptation());
    }

    @Override
    public Penalty penalty() {
        return penalty;
    }

    @Override
    public List<double[]> covariates() {
        return by.length == 0 ? List.of(positions) : List.of(positions, by);
    }

    @Override
    public int entriesPerRow() {
        return Basis.SPAN;
    }

    @Override
    public int denseColumns() {
        return basis.cyclic() ? Basis.SPAN - 1 : 0;
    }

    @Override
    public double[] centring() {
        return centring;
    }

    @Override
    public boolean touches(int row) {
        return by.length == 0 || by[row] != 0;
    }

    @Override
    public Design design(int[] rows) {
        return new SplineDesign(basis, Slab.select(positions, rows), Slab.selectOr(by, rows, 1));
    }
}
