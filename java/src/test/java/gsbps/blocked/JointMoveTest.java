package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Family;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.posterior.State;
import gsbps.term.Prior;
import gsbps.term.Term;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JointMoveTest {
    private static final Prior PRIOR = new Prior(5, 2.5, 7, 4, 1.5, 0, 2);
    private static final int ROWS = 40;
    private static final int STEPS = 3;

    private final Model model = model();

    @Test
    void everyHyperparameterIsInExactlyOneGroup() {
        BlockMoves block = Invariance.warmedUp(model, Invariance.WARMUP).moves[0][0];
        assertEquals(block.hyperMoves.length, members(block).size());
        assertTrue(members(block).containsAll(List.of(block.hyperMoves)));
        assertTrue(block.jointMoves().length < block.hyperMoves.length);
    }

    @Test
    void aWarmupTooShortToJudgeTheTablesLeavesEachAlone() {
        BlockMoves block = Invariance.warmedUp(model, 20).moves[0][0];
        assertEquals(block.hyperMoves.length, block.jointMoves().length);
    }

    @Test
    void aJointMoveLeavesThePosteriorAsItIs() {
        BlockedSampler sampler = Invariance.warmedUp(model, Invariance.WARMUP);
        Invariance.assertHolds(sampler, group(sampler.moves[0][0])::move);
    }

    @Test
    void soDoesOneThatSharesItsPathWithTheCurve() {
        BlockedSampler sampler = Invariance.warmedUp(model, Invariance.WARMUP);
        BlockMoves block = sampler.moves[0][0];
        JointMove joint = group(block);
        Invariance.assertHolds(sampler, () -> joint.moveWith(block.hamiltonian, block.path));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aSharedPathIsUndoneByOneThatCrossesAsFarFromItsOtherEnd(int crossing) {
        BlockMoves block = Invariance.warmedUp(model, Invariance.WARMUP).moves[0][0];
        State state = block.whitened.state;
        int[] all = {0, 1, 2};
        double[] hyperparameters = state.hyper.free.clone();
        double[] theta = state.theta.clone();
        block.catchUp();
        block.path.drawMomentum(new RandomStream(2, 0));
        assertTrue(block.whitened.propose(all, new double[] {0.3, 2, -0.2}));
        double there = block.path.setOutAcross(STEPS, 1.4, crossing);
        block.path.acceptAcross();
        assertNotEquals(theta[0], state.theta[0], 1e-6);
        Arrays.setAll(block.path.firstMomentum, i -> -block.path.momentum[i]);
        assertTrue(block.whitened.propose(all, hyperparameters));
        assertEquals(-there, block.path.setOutAcross(STEPS, 1.4, STEPS + 1 - crossing), 1e-8);
        assertArrayEquals(theta, block.whitened.candidate.theta, 1e-8);
    }

    private static JointMove group(BlockMoves block) {
        return Arrays.stream(block.jointMoves())
                .filter(move -> move.members.size() > 1)
                .findFirst()
                .orElseThrow();
    }

    private static List<HyperparameterMove> members(BlockMoves block) {
        return Arrays.stream(block.jointMoves())
                .flatMap(move -> move.members.stream())
                .toList();
    }

    /** Two groupings and a parameter of the family. */
    private static Model model() {
        Random random = new Random(1);
        double[] y = random.ints(ROWS, 0, 9).asDoubleStream().toArray();
        List<Term> terms = List.of(
                Spec.groupTerm(random.ints(ROWS, 0, 4).toArray(), 4),
                Spec.groupTerm(random.ints(ROWS, 0, 5).toArray(), 5));
        Observations data = new Observations(Family.named("NegativeBinomial"), y, Spec.NONE);
        Predictor predictor = new Predictor(Spec.NONE, List.of(Spec.ones(ROWS)), terms, PRIOR);
        return RowLikelihood.model(data, predictor, PRIOR);
    }
}
