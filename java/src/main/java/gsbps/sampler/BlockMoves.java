package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import java.util.Arrays;

/** The moves of one block: each of its scales with z held, then z with the scales held. */
final class BlockMoves {
    final Walker walker;
    final ScaleMove[] scaleMoves;
    final HamiltonianMove hamiltonian;

    private final boolean hasNeighbours;

    /** The family's parameters move with one block only, the first. */
    BlockMoves(Walker walker, int number, int blocks, RandomStream random) {
        hasNeighbours = blocks > 1;
        this.walker = walker;
        Scales scales = walker.state.scales;
        ScaleMove[] moves = new ScaleMove[scales.free.length];
        int count = 0;
        for (int term : walker.reference.block.terms) {
            if (term != Model.LINEAR) {
                moves[count++] = new ScaleMove(walker, Scales.ofTerm(term), random);
            }
        }
        for (int scale = scales.firstParameter(); number == 0 && scale < moves.length; scale++) {
            moves[count++] = new ScaleMove(walker, scale, random);
        }
        scaleMoves = Arrays.copyOf(moves, count);
        hamiltonian = new HamiltonianMove(walker, random);
    }

    /** Readies the walker after moves other than its own. */
    void catchUp() {
        if (hasNeighbours) {
            walker.reference.follow(walker.state.theta);
        }
        walker.rebuild();
    }

    /** Readies the walker after the other blocks' turns; a block on its own is always ready. */
    void beginTurn() {
        if (hasNeighbours) {
            catchUp();
        }
    }

    void moveCurve() {
        walker.locate();
        hamiltonian.move(false);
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
