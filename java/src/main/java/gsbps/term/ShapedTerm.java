package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.List;
import java.util.Optional;

/** A smooth that is monotone, convex or concave: the design and prior of a free one, with a {@link Shape} between. */
public final class ShapedTerm implements Term {
    private final Term free;
    private final Shape shape;

    /** Reads a {@link SmoothTerm}, and the signs of its {@code slope} and {@code curvature}. */
    public ShapedTerm(Inputs inputs, Prior prior) {
        this(new SmoothTerm(inputs, prior), inputs.integer("slope"), inputs.integer("curvature"));
    }

    /** Gives a shape to a centred smooth that is neither cyclic nor adaptive. */
    public ShapedTerm(Term free, int slope, int curvature) {
        this.free = free;
        Require.length("a shaped smooth's local weights", free.precision().localWeights(), 0);
        shape = new Shape(free.centring(), slope, curvature);
    }

    @Override
    public Optional<Shape> shape() {
        return Optional.of(shape);
    }

    @Override
    public Precision precision() {
        return free.precision();
    }

    @Override
    public List<double[]> covariates() {
        return free.covariates();
    }

    @Override
    public Design design(int[] rows) {
        return free.design(rows);
    }

    @Override
    public int entriesPerRow() {
        return free.entriesPerRow();
    }

    @Override
    public int denseColumns() {
        return free.denseColumns();
    }

    @Override
    public double[] centring() {
        return free.centring();
    }

    @Override
    public boolean touches(int row) {
        return free.touches(row);
    }
}
