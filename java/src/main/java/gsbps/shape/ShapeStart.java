package gsbps.shape;

import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.term.Shape;
import java.util.Arrays;

/** Turns starting values that were found without the shapes into latent ones. */
public final class ShapeStart {
    /** A difference that makes next to no curve, yet is far above rounding error. */
    private static final double SMALL = 1e-6;

    private static final int MOST_HALVINGS = 20;

    private ShapeStart() {}

    /**
     * Leaves a curve that has its shape. A wavy one rises far too much without its falls, so all such curves
     * grow from next to nothing for as long as that fits better.
     */
    public static void enter(Posterior posterior, State state) {
        if (!posterior.shapes.exist()) {
            return;
        }
        double[] given = state.theta.clone();
        State trial = state.newCandidate();
        trial.copyPosition(state);
        double best = Double.NEGATIVE_INFINITY;
        for (int halvings = MOST_HALVINGS; halvings >= 0; halvings--) {
            for (int term : posterior.shapes.terms) {
                Shape shape = state.model.term(term).shape().orElseThrow();
                shrink(shape, given, state.model.layout.first(term), Math.scalb(1.0, -halvings), trial.theta);
            }
            if (posterior.evaluateIfTame(trial) < best) {
                break;
            }
            best = trial.logDensity;
            state.copyPosition(trial);
        }
        posterior.evaluate(state);
    }

    private static void shrink(Shape shape, double[] given, int first, double scale, double[] theta) {
        double[] latent = new double[shape.size];
        shape.read(given, first, latent);
        boolean hasShape = Arrays.stream(latent, 0, shape.signed).allMatch(value -> value > -SMALL);
        boolean staysLatent = !hasShape && shape.allows(latent);
        for (int j = 0; j < shape.signed; j++) {
            double scaled = hasShape ? latent[j] : scale * latent[j];
            latent[j] = staysLatent ? scaled : Math.max(scaled, SMALL);
        }
        shape.write(latent, theta, first);
    }
}
