package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.whitening.WhitenedBlock;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves several hyperparameters at once with z held, each to a draw from its own table, for one factorisation and
 * one pass over the data. The tables' errors are nearly independent, so the chances of rejection add in squares.
 */
final class JointMove {
    /** Larger groups save little more, and mix so much worse that default runs double. */
    private static final double MOST_REJECTION = 0.25;

    final List<HyperparameterMove> members;

    /** About its chance of rejection; 1 if a table is poor. */
    final double rejection;

    private final WhitenedBlock whitened;
    private final RandomStream random;
    private final int[] which;
    private final double[] values;

    private JointMove(List<HyperparameterMove> members, WhitenedBlock whitened, RandomStream random) {
        this.members = List.copyOf(members);
        this.whitened = whitened;
        this.random = random;
        which = members.stream().mapToInt(member -> member.which).toArray();
        values = new double[which.length];
        double squares = members.stream()
                .mapToDouble(move -> move.isPoor() ? 1 : move.rejection() * move.rejection())
                .sum();
        rejection = Math.min(1, Math.sqrt(squares));
    }

    /** Divides a block's moves by what warm-up saw of each. One whose table is poor stays alone. */
    static JointMove[] of(HyperparameterMove[] moves, WhitenedBlock whitened, RandomStream random) {
        List<JointMove> joint = new ArrayList<>();
        List<HyperparameterMove> group = new ArrayList<>();
        double squares = 0;
        for (HyperparameterMove move : moves) {
            double square = move.rejection() * move.rejection();
            if (move.isPoor() || square > MOST_REJECTION * MOST_REJECTION) {
                joint.add(new JointMove(List.of(move), whitened, random));
                continue;
            }
            if (squares + square > MOST_REJECTION * MOST_REJECTION) {
                joint.add(new JointMove(group, whitened, random));
                group.clear();
                squares = 0;
            }
            group.add(move);
            squares += square;
        }
        if (!group.isEmpty()) {
            joint.add(new JointMove(group, whitened, random));
        }
        return joint.toArray(new JointMove[0]);
    }

    void move() {
        if (which.length == 1) {
            members.get(0).move(false, false);
            return;
        }
        double logRatio = draw() - whitened.logDensity();
        if (random.accepts(logRatio + whitened.tryHyperparameters(which, values))) {
            whitened.acceptHyperparameter();
        }
    }

    /**
     * Makes this move and the Hamiltonian one as one, which saves a pass over the data. The hyperparameters change
     * during a step that is chosen at random, so the way back is as likely.
     */
    void moveWith(HamiltonianMove hamiltonian, WhitenedTrajectory path) {
        double logRatio = draw();
        if (!whitened.propose(which, values)) {
            return;
        }
        hamiltonian.choosePath();
        path.drawMomentum(random);
        int crossing = 1 + (int) (hamiltonian.steps * random.uniform());
        if (random.accepts(logRatio + path.setOutAcross(hamiltonian.steps, hamiltonian.turn, crossing))) {
            path.acceptAcross();
        }
    }

    /** Draws new values, and returns the log of the proposal ratio. */
    private double draw() {
        double logRatio = 0;
        for (int i = 0; i < which.length; i++) {
            values[i] = members.get(i).table().sample(random);
            logRatio += members.get(i).logProposalRatio(values[i]);
        }
        return logRatio;
    }
}
