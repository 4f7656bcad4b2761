package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import java.util.Arrays;

/** The moves of one block: each of its scales with z held, then z with the scales held. */
final class BlockMoves {
    final Walker walker;
    final ScaleMove[] scaleMoves;
    final HamiltonianMove hamiltonian;

    /** The family's parameters move with one block only, the first. */
    BlockMoves(Walker walker, boolean withParameters, RandomStream random) {
        this.walker = walker;
        Scales scales = walker.state.scales;
        ScaleMove[] moves = new ScaleMove[scales.free.length];
        int count = 0;
        for (int term : walker.reference.block.terms) {
            if (term != Model.LINEAR) {
                moves[count++] = new ScaleMove(walker, Scales.ofTerm(term), random);
            }
        }
        for (int scale = scales.firstParameter(); withParameters && scale < moves.length; scale++) {
            moves[count++] = new ScaleMove(walker, scale, random);
        }
        scaleMoves = Arrays.copyOf(moves, count);
        hamiltonian = new HamiltonianMove(walker, random);
    }

    /** Readies the walker after moves other than its own. */
    void catchUp(boolean hasNeighbours) {
        if (hasNeighbours) {
            walker.reference.follow(walker.state.theta);
        }
        walker.rebuild();
    }

    void sliceScales() {
        walker.locate();
        for (ScaleMove move : scaleMoves) {
            move.slice();
        }
    }

    void move(boolean thorough, boolean learning) {
        walker.locate();
        for (ScaleMove move : scaleMoves) {
            move.move(thorough, learning);
        }
        hamiltonian.move(learning);
    }
}
