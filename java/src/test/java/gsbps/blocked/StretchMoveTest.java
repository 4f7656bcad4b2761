package gsbps.blocked;

import gsbps.gibbs.Control;
import gsbps.gibbs.GibbsSampler;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.testing.Estimate;
import gsbps.testing.Spec;
import org.junit.jupiter.api.Test;

class StretchMoveTest {
    private static final int DRAWS = 60_000;

    /** The oracle is the sweep alone. A centred smooth has one dimension less than it has coefficients. */
    @Test
    void leavesThePosteriorAsItIs() {
        double[] y = {0, 1, 1, 0, 1, 1, 1, 0};
        Model model = new Spec("BinomialLogit", y, Spec.NONE)
                .prior(5, 4, 8, 1, 1, 0, 1)
                .column(Spec.ones(y.length))
                .smooth(Spec.positions(y.length), 4, 2, true)
                .groups(new int[] {0, 1, 2, 0, 1, 2, 0, 1}, 3)
                .model();
        double[][] with = logLambdas(model, 2);
        double[][] without = logLambdas(model, 0);
        for (int which = 0; which < with.length; which++) {
            Estimate.of(with[which], x -> x).assertAgrees(Estimate.of(without[which], x -> x), 0.02, "lambda " + which);
        }
    }

    private static double[][] logLambdas(Model model, int stretches) {
        RandomStream random = new RandomStream(1, 0);
        Posterior posterior = new Posterior(model);
        State state = new State(model);
        GibbsSampler gibbs = new GibbsSampler(posterior, state, Control.PUBLISHED, random);
        StretchMove stretch = new StretchMove(posterior, state);
        double[][] draws = new double[model.layout.hyperparameters()][DRAWS];
        for (int iteration = 0; iteration < DRAWS; iteration++) {
            gibbs.iterate(iteration + 1);
            for (int i = 0; i < stretches; i++) {
                stretch.move(random);
            }
            for (int which = 0; which < draws.length; which++) {
                draws[which][iteration] = state.hyper.free[which];
            }
        }
        return draws;
    }
}
