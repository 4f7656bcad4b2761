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
    private static final int DRAWS = 8000;
    private static final double STEP = 1e-4;

    /**
     * A move along a group of maps is exact if its density's slope at the identity averages 0 over the posterior. A
     * wrong Jacobian adds the dimensions that it is off by, as by forgetting that a centred smooth lacks one.
     */
    @Test
    void leavesThePosteriorAsItIs() {
        double[] y = {0, 1, 1, 0, 1, 1, 1, 0};
        Model model = new Spec("BinomialLogit", y, Spec.NONE)
                .prior(5, 4, 8, 1, 1, 0, 1)
                .column(Spec.ones(y.length))
                .smooth(Spec.positions(y.length), 4, 2, true)
                .groups(new int[] {0, 1, 2, 0, 1, 2, 0, 1}, 3)
                .model();
        RandomStream random = new RandomStream(1, 0);
        Posterior posterior = new Posterior(model);
        State state = new State(model);
        GibbsSampler gibbs = new GibbsSampler(posterior, state, Control.PUBLISHED, random);
        StretchMove stretch = new StretchMove(posterior, state);
        for (boolean stretches : new boolean[] {false, true}) {
            double[] slopes = new double[DRAWS];
            for (int iteration = 0; iteration < DRAWS; iteration++) {
                gibbs.iterate(iteration + 1);
                slopes[iteration] = (stretch.at(STEP) - stretch.at(-STEP)) / (2 * STEP);
                if (stretches) {
                    stretch.move(random);
                }
            }
            Estimate.of(slopes, x -> x).assertAgrees(new Estimate(0, 0), 0.15, "with stretches: " + stretches);
        }
    }
}
