package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.whitening.LocalCurve;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The moves of the lambdas of {@link Model#localTerms}. Only its own curve follows each, so together they cost about
 * two passes over the data, where a block's moves would cost one for each.
 */
final class LocalMoves {
    /** A local move is rejected more often than a block's, and each further one costs half as much as the first. */
    private static final int ATTEMPTS = 3;

    final int[] terms;
    final LocalCurve[] curves;
    final HyperparameterMove[] moves;
    private final Optional<Likelihood.Parts> data;
    private final State state;

    /** Has no terms if the likelihood cannot be read in parts. */
    LocalMoves(int[] wanted, Posterior posterior, State state, RandomStream random) {
        this.state = state;
        data = wanted.length == 0 || posterior.shapes.exist() ? Optional.empty() : posterior.data.newParts(wanted);
        terms = data.isPresent() ? wanted : new int[0];
        curves = new LocalCurve[terms.length];
        moves = new HyperparameterMove[terms.length];
        for (int i = 0; i < terms.length; i++) {
            curves[i] = new LocalCurve(terms[i], posterior, state, data.orElseThrow());
            moves[i] =
                    new HyperparameterMove(curves[i], state, state.model.layout.firstHyperparameter(terms[i]), random);
        }
    }

    /** Moves each lambda. The state's log density and gradient are then out of date. */
    void move(boolean thorough, boolean learning) {
        for (int i = 0; i < moves.length; i++) {
            turnTo(i);
            for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
                moves[i].move(thorough, learning);
            }
        }
    }

    /** Does something else with each move in turn. */
    void forEach(Consumer<HyperparameterMove> action) {
        for (int i = 0; i < moves.length; i++) {
            turnTo(i);
            action.accept(moves[i]);
        }
    }

    private void turnTo(int i) {
        if (i == 0) {
            data.orElseThrow().moveTo(state.theta);
        }
        curves[i].locate();
    }
}
