package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.DrawLayout;
import gsbps.posterior.Crest;
import gsbps.whitening.WhitenedBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The moves of one block in one mode: each of its hyperparameters with z held, and z with the hyperparameters held. */
final class BlockMoves {
    /** Beyond this, sharing a path costs more effective draws than it saves time. */
    private static final double MOST_SHARED_REJECTION = 0.22;

    /** This often the curve moves alone, since only then can a rejected path be tried again. */
    private static final int RETRY_INTERVAL = 8;

    final WhitenedBlock whitened;
    final HyperparameterMove[] hyperMoves;
    final HyperparameterMove[] crestMoves;

    /** Both kinds, each of which learns a table. */
    final List<HyperparameterMove> tabulated = new ArrayList<>();

    final HamiltonianMove hamiltonian;

    private final RandomStream random;
    final WhitenedTrajectory path;
    private JointMove[] jointMoves;

    /** The one of them that can share a path with the Hamiltonian move, if any. */
    private JointMove rider;

    private BlockMoves(
            WhitenedBlock whitened, boolean movesParameters, List<Crest> crests, int[] local, RandomStream random) {
        this.whitened = whitened;
        this.random = random;
        DrawLayout layout = whitened.state.model.layout;
        List<HyperparameterMove> moves = new ArrayList<>();
        int[] terms = whitened.reference.coordinates.terms;
        for (int i = 0; i < terms.length + (movesParameters ? 1 : 0); i++) {
            int owner = i < terms.length ? terms[i] : layout.likelihood();
            if (Arrays.binarySearch(local, owner) >= 0) {
                continue;
            }
            for (int which = layout.firstHyperparameter(owner);
                    which < layout.firstHyperparameter(owner + 1);
                    which++) {
                moves.add(new HyperparameterMove(whitened, whitened.state, which, random));
            }
        }
        hyperMoves = moves.toArray(new HyperparameterMove[0]);
        crestMoves = crests.stream()
                .map(crest -> new HyperparameterMove(whitened, crest, random))
                .toArray(HyperparameterMove[]::new);
        tabulated.addAll(moves);
        tabulated.addAll(List.of(crestMoves));
        path = new WhitenedTrajectory(whitened);
        hamiltonian = new HamiltonianMove(path, random);
    }

    /**
     * Returns the moves of each block. The likelihood's parameters move with the first; crests need a single one.
     *
     * @param local the terms, in rising order, whose lambdas {@link LocalMoves} has
     */
    static BlockMoves[] of(WhitenedBlock[] whitened, List<Crest> crests, int[] local, RandomStream random) {
        BlockMoves[] blocks = new BlockMoves[whitened.length];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = new BlockMoves(whitened[i], i == 0, crests, local, random);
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
            rider = Arrays.stream(jointMoves)
                    .min(Comparator.comparingDouble(move -> move.rejection))
                    .filter(move -> Math.hypot(move.rejection, hamiltonian.rejection()) < MOST_SHARED_REJECTION)
                    .orElse(null);
        }
        return jointMoves;
    }

    /** Makes an iteration's joint moves; returns whether one of them moved the curve too. */
    boolean moveJointly(int iteration) {
        boolean shares = jointMoves().length > 0 && rider != null && iteration % RETRY_INTERVAL != 0;
        // Crests do most of what a poor table cannot, so such moves take turns.
        int turn = iteration;
        for (JointMove move : jointMoves) {
            boolean rests = crestMoves.length > 0 && move.rejection == 1 && turn++ % 2 != 0;
            if (!rests && !(shares && move == rider)) {
                move.move();
            }
        }
        if (shares) {
            rider.moveWith(hamiltonian, path);
        }
        return shares;
    }

    void sliceHyperparameters() {
        for (HyperparameterMove move : hyperMoves) {
            move.slice();
        }
    }
}
