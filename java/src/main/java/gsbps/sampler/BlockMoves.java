package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import java.util.Arrays;

/** The moves of one block in one mode: each of its scales with z held, and z with the scales held. */
final class BlockMoves {
    final Walker walker;
    final ScaleMove[] scaleMoves;
    final HamiltonianMove hamiltonian;

    private BlockMoves(Walker walker, boolean movesParameters, RandomStream random) {
        this.walker = walker;
        Scales scales = walker.state.scales;
        ScaleMove[] moves = new ScaleMove[scales.free.length];
        int count = 0;
        for (int term : walker.reference.block.terms) {
            if (term != Model.LINEAR) {
                moves[count++] = new ScaleMove(walker, Scales.ofTerm(term), random);
            }
        }
        for (int scale = scales.firstParameter(); movesParameters && scale < moves.length; scale++) {
            moves[count++] = new ScaleMove(walker, scale, random);
        }
        scaleMoves = Arrays.copyOf(moves, count);
        hamiltonian = new HamiltonianMove(walker, random);
    }

    /** Returns the moves of each block. The family's parameters move with the first only. */
    static BlockMoves[] of(Walker[] walkers, RandomStream random) {
        BlockMoves[] blocks = new BlockMoves[walkers.length];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = new BlockMoves(walkers[i], i == 0, random);
        }
        return blocks;
    }

    /** Readies the walker after moves other than its own. */
    void catchUp() {
        walker.catchUp();
        walker.locate();
    }

    void sliceScales() {
        for (ScaleMove move : scaleMoves) {
            move.slice();
        }
    }
}
