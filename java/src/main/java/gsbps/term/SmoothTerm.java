package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.List;

/** A P-spline of one covariate, perhaps multiplied by another. */
public final class SmoothTerm implements Term {
    private final double[] positions;
    private final double[] by;
    private final Basis basis;
    private final Precision precision;
    private final double[] centring;

    /**
     * How a smooth is penalised.
     *
     * @param order order of the differences, 1 to 3
     * @param prior the constants of the priors
     * @param adaptation the prior of the local weights
     */
    public record Smoothing(int order, Prior prior, Adaptation adaptation) {}

    /** Reads the arguments of the other constructor. */
    public SmoothTerm(Inputs inputs, Prior prior) {
        this(
                inputs.array("position"),
                inputs.array("by"),
                new Basis(inputs.integer("k"), inputs.flag("cyclic")),
                inputs.array("centring"),
                new Smoothing(inputs.integer("order"), prior, Adaptation.of(inputs.array("adaptation"))));
    }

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
        precision = new Differences(basis, centring.length > 0, smoothing);
    }

    @Override
    public Precision precision() {
        return precision;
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
        return new SplineDesign(basis, DataColumns.select(positions, rows), DataColumns.selectOr(by, rows, 1));
    }
}
