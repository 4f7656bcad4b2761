package gsbps.posterior;

import gsbps.model.Model;
import gsbps.term.Shape;

/** One chain's view of the terms that have a {@link Shape}. A state holds their latent coefficients. */
public final class Shapes {
    /** The numbers of those terms, which must not be changed. */
    public final int[] terms;

    private final Shape[] shapes;
    private final int[] firsts;
    private final double[][] differences;
    private final double[] curves;

    Shapes(Model model, int[] terms) {
        this.terms = terms;
        shapes = new Shape[terms.length];
        firsts = new int[terms.length];
        differences = new double[terms.length][];
        for (int i = 0; i < terms.length; i++) {
            shapes[i] = model.term(terms[i]).shape().orElseThrow();
            firsts[i] = model.layout.first(terms[i]);
            differences[i] = new double[shapes[i].size];
        }
        curves = new double[terms.length == 0 ? 0 : model.layout.coefficients()];
    }

    /** Returns whether there are any. */
    public boolean exist() {
        return terms.length > 0;
    }

    /** Returns the coefficients that the data see. They must not be changed, and last until the next call. */
    public double[] curves(double[] theta) {
        if (!exist()) {
            return theta;
        }
        System.arraycopy(theta, 0, curves, 0, curves.length);
        rectify(curves);
        return curves;
    }

    /** Replaces latent coefficients by those of their curves. */
    void rectify(double[] theta) {
        for (int i = 0; i < shapes.length; i++) {
            shapes[i].read(theta, firsts[i], differences[i]);
            shapes[i].rectify(differences[i], differences[i]);
            shapes[i].write(differences[i], theta, firsts[i]);
        }
    }

    /** Returns whether the priors allow some latent coefficients. */
    boolean allow(double[] theta) {
        boolean allowed = true;
        for (int i = 0; allowed && i < shapes.length; i++) {
            shapes[i].read(theta, firsts[i], differences[i]);
            allowed = shapes[i].allows(differences[i]);
        }
        return allowed;
    }
}
