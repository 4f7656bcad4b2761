package gsbps.testing;

import gsbps.family.Family;
import gsbps.gibbs.Control;
import gsbps.gibbs.GibbsSampler;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.posterior.Posterior;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.start.StartingValues;
import gsbps.term.Adaptation;
import gsbps.term.Basis;
import gsbps.term.Prior;
import gsbps.term.SmoothTerm;
import gsbps.term.Term;
import gsbps.univariate.SliceSampler;
import gsbps.whitening.Partition;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;

/** Plans for tests that work below the bridge. */
public final class Plans {
    /** The paper's grid has a bias of its own, which comparisons with exact answers must not see. */
    public static final Control DENSE_GRID = new Control(2, 5, 1, 100, Math.log(0.01), true);

    private static final int ROWS = 40;

    private Plans() {}

    /** Runs one chain, and returns its draws by parameter, the log posterior last. */
    public static double[][] sample(Plan plan, int count) {
        Sampler sampler = plan.start(0, Spec.NONE, new RandomStream(1, 0));
        double[][] draws = new double[count][plan.drawLength() + 1];
        for (int iteration = 1; iteration <= plan.warmup() + count; iteration++) {
            sampler.iterate(iteration);
            if (iteration > plan.warmup()) {
                sampler.report(draws[iteration - plan.warmup() - 1]);
            }
        }
        return MatrixUtils.createRealMatrix(draws).transpose().getData();
    }

    /** Makes in every iteration the sweep that the blocked sampler makes once in hundreds, and nothing else. */
    public static Sampler exactGibbs(Model model, RandomStream random) {
        Posterior posterior = new Posterior(model);
        State state = StartingValues.of(Partition.of(model), posterior, Spec.NONE);
        return new GibbsSampler(posterior, state, Control.PUBLISHED, SliceSampler::step, random);
    }

    /** An intercept, an adaptive smooth and random intercepts, on any responses that the family supports. */
    public static Plan additive(Family family, String sampler, int warmup) {
        Random random = new Random(1);
        double[] y = random.ints(0, 6)
                .asDoubleStream()
                .filter(family::supports)
                .limit(ROWS)
                .toArray();
        Prior prior = new Prior(0.5, 0.5, 1, 1, 1, 0, 1e-5);
        SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(2, prior, new Adaptation(6, 3));
        List<Term> terms = List.of(
                new SmoothTerm(Spec.positions(ROWS), Spec.NONE, new Basis(7, false), Spec.ones(7), smoothing),
                Spec.groupTerm(random.ints(ROWS, 0, 3).toArray(), 3));
        Observations data = new Observations(family, y, Spec.NONE);
        Model model =
                RowLikelihood.model(data, new Predictor(Spec.NONE, List.of(Spec.ones(ROWS)), terms, prior), prior);
        return new Plan(model, sampler, Control.PUBLISHED, warmup);
    }
}
