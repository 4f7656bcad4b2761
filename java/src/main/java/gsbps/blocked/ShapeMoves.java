package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.shape.ShapeReference;
import gsbps.shape.ShapeTrajectory;
import gsbps.shape.SmoothnessMove;
import java.util.Arrays;

/** The moves of one shaped term, which belongs to no block: its curve, and then its lambda. */
final class ShapeMoves {
    final ShapeReference reference;
    final ShapeTrajectory trajectory;
    final HamiltonianMove hamiltonian;
    private final SmoothnessMove smoothness;

    private ShapeMoves(ShapeReference reference, RandomStream random) {
        this.reference = reference;
        trajectory = new ShapeTrajectory(reference);
        hamiltonian = new HamiltonianMove(trajectory, random);
        smoothness = new SmoothnessMove(reference, random);
    }

    /** Returns the moves of each shaped term. */
    static ShapeMoves[] of(Posterior posterior, State state, RandomStream random) {
        return Arrays.stream(posterior.shapes.terms)
                .mapToObj(term -> new ShapeMoves(new ShapeReference(term, posterior, state), random))
                .toArray(ShapeMoves[]::new);
    }

    void move(boolean learning) {
        hamiltonian.move(learning);
        smoothness.move();
    }
}
