package gsbps.blocked;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.family.Family;
import gsbps.gibbs.Control;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.math.RandomStream;
import gsbps.model.Predictor;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.term.Prior;
import gsbps.term.Term;
import gsbps.testing.Estimate;
import gsbps.testing.Plans;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JointMoveTest {
    private static final Prior PRIOR = new Prior(5, 2.5, 7, 4, 1.5, 0, 2);
    private static final int ROWS = 40;
    private static final int WARMUP = 250;
    private static final int DRAWS = 25_000;

    private final Plan plan = plan();

    @Test
    void everyHyperparameterIsInExactlyOneGroup() {
        BlockMoves block = warmedUp(WARMUP).moves[0][0];
        assertEquals(block.hyperMoves.length, members(block).size());
        assertTrue(members(block).containsAll(List.of(block.hyperMoves)));
        assertTrue(block.jointMoves().length < block.hyperMoves.length);
    }

    @Test
    void aWarmupTooShortToJudgeTheTablesLeavesEachAlone() {
        BlockMoves block = warmedUp(20).moves[0][0];
        assertEquals(block.hyperMoves.length, block.jointMoves().length);
    }

    /** From draws of the posterior that the paper's sweep made, a joint move changes no quantity on average. */
    @Test
    void aJointMoveLeavesThePosteriorAsItIs() {
        Sampler source = Plans.exactGibbs(plan.model(), new RandomStream(1, 0));
        BlockedSampler sampler = warmedUp(WARMUP);
        BlockMoves block = sampler.moves[0][0];
        JointMove joint = Arrays.stream(block.jointMoves())
                .filter(move -> move.members.size() > 1)
                .findFirst()
                .orElseThrow();
        State state = block.whitened.state;
        double[][] changes = new double[quantities(state).length][DRAWS];
        int accepted = 0;
        for (int draw = -WARMUP; draw < DRAWS; draw++) {
            source.iterate(WARMUP + 1 + draw);
            sampler.moveTo(source.position());
            block.catchUp();
            double[] before = quantities(state);
            joint.move();
            double[] after = quantities(state);
            accepted += Arrays.equals(before, after) ? 0 : 1;
            for (int i = 0; draw >= 0 && i < changes.length; i++) {
                changes[i][draw] = after[i] - before[i];
            }
        }
        assertTrue(accepted > DRAWS / 2, accepted + " moves were accepted.");
        for (int i = 0; i < changes.length; i++) {
            Estimate.of(changes[i], Math::tanh).assertAgrees(new Estimate(0, 0), 0.01, "quantity " + i);
        }
    }

    /** Each hyperparameter and its square, and the log posterior. */
    private static double[] quantities(State state) {
        double[] free = state.hyper.free;
        double[] quantities = Arrays.copyOf(free, 2 * free.length + 1);
        for (int i = 0; i < free.length; i++) {
            quantities[free.length + i] = free[i] * free[i];
        }
        quantities[2 * free.length] = state.logPosterior();
        return quantities;
    }

    private static List<HyperparameterMove> members(BlockMoves block) {
        return Arrays.stream(block.jointMoves())
                .flatMap(move -> move.members.stream())
                .toList();
    }

    private BlockedSampler warmedUp(int warmup) {
        Plan own = new Plan(plan.model(), "blocked", Control.PUBLISHED, warmup);
        BlockedSampler sampler = (BlockedSampler) own.start(0, Spec.NONE, new RandomStream(1, 1));
        for (int iteration = 1; iteration <= warmup; iteration++) {
            sampler.iterate(iteration);
        }
        return sampler;
    }

    /** Two groupings and a parameter of the family. */
    private static Plan plan() {
        Random random = new Random(1);
        double[] y = random.ints(ROWS, 0, 9).asDoubleStream().toArray();
        List<Term> terms = List.of(
                Spec.groupTerm(random.ints(ROWS, 0, 4).toArray(), 4),
                Spec.groupTerm(random.ints(ROWS, 0, 5).toArray(), 5));
        Observations data = new Observations(Family.named("NegativeBinomial"), y, Spec.NONE);
        Predictor predictor = new Predictor(Spec.NONE, List.of(Spec.ones(ROWS)), terms, PRIOR);
        return new Plan(RowLikelihood.model(data, predictor, PRIOR), "blocked", Control.PUBLISHED, WARMUP);
    }
}
