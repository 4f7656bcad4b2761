package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.DrawLayout;
import gsbps.posterior.Crest;
import gsbps.whitening.WhitenedBlock;
import java.util.ArrayList;
import java.util.List;

/** The moves of one block in one mode: each of its hyperparameters with z held, and z with the hyperparameters held. */
final class BlockMoves {
    final WhitenedBlock whitened;
    final HyperparameterMove[] hyperMoves;
    final HyperparameterMove[] crestMoves;

    /** Both kinds, each of which learns a table. */
    final List<HyperparameterMove> tabulated = new ArrayList<>();

    final HamiltonianMove hamiltonian;

    private final RandomStream random;
    private JointMove[] jointMoves;

    private BlockMoves(WhitenedBlock whitened, boolean movesParameters, List<Crest> crests, RandomStream random) {
        this.whitened = whitened;
        this.random = random;
        DrawLayout layout = whitened.state.model.layout;
        List<HyperparameterMove> moves = new ArrayList<>();
        int[] terms = whitened.reference.coordinates.terms;
        for (int i = 0; i < terms.length + (movesParameters ? 1 : 0); i++) {
            int owner = i < terms.length ? terms[i] : layout.likelihood();
            for (int which = layout.firstHyperparameter(owner);
                    which < layout.firstHyperparameter(owner + 1);
                    which++) {
                moves.add(new HyperparameterMove(whitened, which, random));
            }
        }
        hyperMoves = moves.toArray(new HyperparameterMove[0]);
        crestMoves = crests.stream()
                .map(crest -> new HyperparameterMove(whitened, crest, random))
                .toArray(HyperparameterMove[]::new);
        tabulated.addAll(moves);
        tabulated.addAll(List.of(crestMoves));
        hamiltonian = new HamiltonianMove(whitened, random);
    }

    /** Returns the moves of each block. The likelihood's parameters move with the first; crests need a single one. */
    static BlockMoves[] of(WhitenedBlock[] whitened, List<Crest> crests, RandomStream random) {
        BlockMoves[] blocks = new BlockMoves[whitened.length];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = new BlockMoves(whitened[i], i == 0, crests, random);
        }
        return blocks;
    }

    /** Readies the block after moves other than its own. */
    void catchUp() {
        whitened.catchUp();
        whitened.locate();
    }

    /** Returns the moves of its hyperparameters in as few groups as their tables allow. Warm-up must be over. */
    JointMove[] jointMoves() {
        if (jointMoves == null) {
            jointMoves = JointMove.of(hyperMoves, whitened, random);
        }
        return jointMoves;
    }

    void sliceHyperparameters() {
        for (HyperparameterMove move : hyperMoves) {
            move.slice();
        }
    }
}
