package gsbps.term;

import gsbps.input.Implementations;
import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A term whose design is, row by row, the Kronecker product of some {@link Margin}s, under any {@link Precision}.
 * B-splines times B-splines make a surface; groups times B-splines, random curves; groups times covariates, random
 * slopes. The last margin's coefficients lie side by side.
 */
public final class ProductTerm implements Term {
    private final List<Margin> margins;
    private final Precision precision;
    private final double[] centring;

    /** Reads the {@code margins}, any {@code centring}, and a {@code precision} whose {@code type} names its class. */
    public ProductTerm(Inputs inputs, Prior prior) {
        margins = inputs.parts("margins").stream().map(Margin::new).toList();
        Require.atLeast("The number of margins", margins.size(), 1);
        Inputs own = inputs.part("precision");
        precision =
                Implementations.create(Precision.class, Precision.class.getPackageName(), own.text("type"), own, prior);
        int size = margins.stream().mapToInt(margin -> margin.size).reduce(1, Math::multiplyExact);
        Require.length("a product's prior", precision.size(), size);
        centring = inputs.array("centring");
        if (centring.length > 0) {
            Require.length("a product's centring", centring.length, size);
        }
        for (double weight : centring) {
            Require.positive("A weight of a product's centring", weight);
        }
    }

    @Override
    public Precision precision() {
        return precision;
    }

    @Override
    public List<double[]> covariates() {
        return margins.stream().flatMap(margin -> margin.covariates().stream()).toList();
    }

    @Override
    public int entriesPerRow() {
        return margins.stream().mapToInt(margin -> margin.width).reduce(1, Math::multiplyExact);
    }

    @Override
    public double[] centring() {
        return centring;
    }

    @Override
    public boolean touches(int row) {
        boolean all = true;
        for (Margin margin : margins) {
            all &= margin.touches(row);
        }
        return all;
    }

    @Override
    public Design design(int[] rows) {
        int[] touched =
                IntStream.range(0, rows.length).filter(i -> touches(rows[i])).toArray();
        return new ProductDesign(margins, rows, touched);
    }
}
