package gsbps;

import gsbps.family.BinomialLogit;
import gsbps.family.Family;
import gsbps.family.NegativeBinomial;
import gsbps.family.Poisson;
import gsbps.gibbs.Control;
import gsbps.likelihood.Observations;
import gsbps.likelihood.RowLikelihood;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.run.Batch;
import gsbps.run.Chain;
import gsbps.run.Plan;
import gsbps.run.Run;
import gsbps.term.Adaptation;
import gsbps.term.Basis;
import gsbps.term.Prior;
import gsbps.term.SmoothTerm;
import java.util.ArrayList;
import java.util.List;

/**
 * A Bayesian P-spline of one covariate, with the priors of Gressani and Eilers (2024). Instances are
 * immutable, and invalid arguments cause an {@link IllegalArgumentException}.
 *
 * <pre>{@code
 * Draws draws = PSpline.poisson(day, cases).withBasis(30, 2).sample(4, 1250, 250, 42);
 * double[] logMeanOnDay10 = draws.linkAt(10);
 * }</pre>
 */
public final class PSpline {
    private static final Prior PRIOR = new Prior(1e-4, 1e-4, 2, 1e-4, 1e-4, 1e-6, 1e-5);
    private static final double[] NONE = {};
    private static final int POLL_MILLIS = 1000;

    private final Observations data;
    private final Range range;
    private final double[] positions;
    private final Basis basis;
    private final SmoothTerm term;

    private PSpline(Observations data, Range range, double[] positions, int size, int order) {
        this.data = data;
        this.range = range;
        this.positions = positions;
        basis = new Basis(size, false);
        term = new SmoothTerm(positions, NONE, basis, NONE, new SmoothTerm.Smoothing(order, PRIOR, Adaptation.NONE));
    }

    /**
     * Models counts as Poisson, with a smooth log mean.
     *
     * @param x the covariate, with at least two distinct values
     * @param counts the counts, one for each x
     * @return a model with 20 B-splines and a penalty of order 2
     */
    public static PSpline poisson(double[] x, double[] counts) {
        return of(new Poisson(), x, counts.clone(), NONE);
    }

    /**
     * Models counts as negative binomial, with a smooth log mean and variance mean + mean^2 / rho.
     *
     * @param x the covariate, with at least two distinct values
     * @param counts the counts, one for each x
     * @return a model with 20 B-splines and a penalty of order 2
     */
    public static PSpline negativeBinomial(double[] x, double[] counts) {
        return of(new NegativeBinomial(), x, counts.clone(), NONE);
    }

    /**
     * Models successes as binomial, with smooth log odds.
     *
     * @param x the covariate, with at least two distinct values
     * @param successes the successes, one number for each x
     * @param trials the trials, one number for each x; 0 is allowed
     * @return a model with 20 B-splines and a penalty of order 2
     */
    public static PSpline binomial(double[] x, double[] successes, double[] trials) {
        Require.length("the trials", trials.length, successes.length);
        double[] shares = new double[successes.length];
        for (int i = 0; i < shares.length; i++) {
            boolean valid = successes[i] >= 0 && successes[i] <= trials[i] && successes[i] == Math.rint(successes[i]);
            Require.that(valid, "Successes", "a whole number from 0 to the trials", successes[i]);
            Require.that(trials[i] == Math.rint(trials[i]), "Trials", "a whole number", trials[i]);
            shares[i] = successes[i] / Math.max(1, trials[i]);
        }
        return of(new BinomialLogit(), x, shares, trials.clone());
    }

    private static PSpline of(Family family, double[] x, double[] y, double[] weights) {
        Require.length("x", x.length, y.length);
        Range range = Range.of(x);
        double[] positions = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            positions[i] = range.position(x[i]);
        }
        return new PSpline(new Observations(family, y, weights), range, positions, 20, 2);
    }

    /**
     * Chooses the basis and the penalty.
     *
     * @param size the number of cubic B-splines over the range of x, at least 4
     * @param order the order of the penalised differences, 1 to 3
     * @return a model of the same data
     */
    public PSpline withBasis(int size, int order) {
        return new PSpline(data, range, positions, size, order);
    }

    /**
     * Draws from the exact posterior, with the chains on as many threads as there are processors.
     *
     * @param chains the number of chains; 4 is usual
     * @param iterations the length of each chain, warm-up included
     * @param warmup the first iterations, which are not kept; 250 is usual
     * @param seed the same seed gives the same draws, on any number of processors
     * @return the kept draws
     * @throws InterruptedException if the calling thread is interrupted, which stops the chains
     */
    public Draws sample(int chains, int iterations, int warmup, long seed) throws InterruptedException {
        Require.that(iterations > warmup, "The iterations", "more than the warm-up", iterations);
        Model model = RowLikelihood.model(data, new Predictor(NONE, List.of(), List.of(term), PRIOR), PRIOR);
        Plan plan = new Plan(model, "blocked", Control.PUBLISHED, warmup);
        List<Chain> started = new ArrayList<>();
        for (int chain = 0; chain < chains; chain++) {
            started.add(new Chain(plan, seed, chain, NONE, NONE));
        }
        List<Batch> batches = new ArrayList<>();
        try (Run run = new Run(plan, started, Runtime.getRuntime().availableProcessors())) {
            run.start(iterations, 1);
            while (!run.isFinished()) {
                run.poll(POLL_MILLIS).ifPresent(batches::add);
            }
        }
        return new Draws(model, basis, range, batches, chains);
    }
}
