package gsbps.blocked;

import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.testing.Estimate;
import gsbps.testing.Spec;
import gsbps.whitening.Partition;
import gsbps.whitening.WhitenedBlock;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * How often {@link HamiltonianMove} moves, against the formula of delayed rejection. Without the first rejection's
 * chance in that formula, retries are refused about equally in both directions, and the draws show next to no bias.
 */
class RetryTest {
    /** The data's precision. The prior's is 1, and the reference knows only that, so first tries often fail. */
    private static final double WEIGHT = 4;

    private static final int TRIALS = 50_000;

    private final Random random = new Random(1);

    /** A place and its momentum. */
    private record Phase(double place, double momentum) {
        double energy() {
            return ((1 + WEIGHT) * place * place + momentum * momentum) / 2;
        }

        /** Returns the end of a trajectory, facing back. */
        Phase travel(int steps, double turn) {
            double angle = turn / steps;
            double halfKick = WEIGHT * Math.tan(angle / 2);
            double x = place;
            double p = momentum;
            for (int step = 0; step < steps; step++) {
                double kicked = p - halfKick * x;
                p = kicked * Math.cos(angle) - x * Math.sin(angle);
                x = x * Math.cos(angle) + kicked * Math.sin(angle);
                p -= halfKick * x;
            }
            return new Phase(x, -p);
        }

        double rejection(int steps, double turn) {
            return Math.max(0, -Math.expm1(energy() - travel(steps, turn).energy()));
        }
    }

    @Test
    void aRetryIsAcceptedAsOftenAsDetailedBalanceAllows() {
        Model model = new Spec("Gaussian", new double[] {0}, new double[] {WEIGHT})
                .column(Spec.ones(1))
                .prior(1, 1, 1, 1, 1, 1, 1)
                .model();
        Posterior posterior = new Posterior(model);
        State state = new State(model);
        WhitenedBlock whitened = WhitenedBlock.of(Partition.of(model), posterior, state)[0];
        HamiltonianMove move = new HamiltonianMove(new WhitenedTrajectory(whitened), new RandomStream(1, 0));
        double[] moved = new double[TRIALS];
        for (int trial = 0; trial < TRIALS; trial++) {
            double start = drawPlace();
            state.theta[0] = start;
            posterior.evaluate(state);
            whitened.catchUp();
            whitened.locate();
            move.move(false);
            moved[trial] = state.theta[0] == start ? 0 : 1;
        }
        double[] chances = new double[TRIALS];
        Arrays.setAll(chances, trial -> chanceToMove(new Phase(drawPlace(), random.nextGaussian())));
        Estimate.of(moved, x -> x).assertAgrees(Estimate.of(chances, x -> x), 0.003, "the share of moves");
    }

    private double drawPlace() {
        return random.nextGaussian() / Math.sqrt(1 + WEIGHT);
    }

    /** The steps and the turn are drawn as the move draws them before it has learnt anything. */
    private double chanceToMove(Phase start) {
        double stretch = 1 + Math.log(2) * random.nextDouble();
        int steps = (int) (2 * stretch + random.nextDouble());
        double turn = Math.PI / 2 * stretch * random.nextDouble(0.85, 1.15);
        Phase retry = start.travel(3 * steps, turn);
        double forth = start.rejection(steps, turn);
        double back = Math.exp(start.energy() - retry.energy()) * retry.rejection(steps, turn);
        return 1 - forth + Math.min(forth, back);
    }
}
