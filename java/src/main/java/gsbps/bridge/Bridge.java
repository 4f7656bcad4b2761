package gsbps.bridge;

import gsbps.family.Family;
import gsbps.math.Require;
import gsbps.model.Adaptation;
import gsbps.model.Basis;
import gsbps.model.GroupTerm;
import gsbps.model.Model;
import gsbps.model.Observations;
import gsbps.model.Prior;
import gsbps.model.SmoothTerm;
import gsbps.model.Term;
import gsbps.run.Batch;
import gsbps.run.Chain;
import gsbps.run.Convergence;
import gsbps.run.Footprint;
import gsbps.run.Run;
import gsbps.sampler.Control;
import gsbps.sampler.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What R calls, one instance for each fit: describe the model and the chains, {@link #prepare},
 * {@link #run}, take batches with {@link #await}, then {@link #close}.
 *
 * <p>Arguments are flat arrays, with an empty one for "none". Every method returns a value, because
 * rJava loses exceptions thrown by void methods.
 */
public final class Bridge {
    private final List<double[]> columns = new ArrayList<>();
    private final List<PendingTerm> terms = new ArrayList<>();
    private final List<double[]> inits = new ArrayList<>();
    private final List<double[]> states = new ArrayList<>();
    private final List<double[]> examined = new ArrayList<>();
    private Observations data;
    private Prior prior;
    private Control control = Control.PUBLISHED;
    private Plan plan;
    private Run run;
    private Batch batch;

    /** Sets the response; returns the number of rows. */
    public int response(String family, double[] y, double[] weights, double[] offset) {
        data = new Observations(Family.named(family), y, weights, offset);
        return data.rows();
    }

    /** Adds an unpenalised column; returns their number. */
    public int column(double[] values) {
        columns.add(values);
        return columns.size();
    }

    /** Adds a smooth, with any constants of its {@link Adaptation}; returns the number of penalised terms. */
    public int smooth(
            double[] position, double[] by, int k, int order, double[] centring, boolean cyclic, double[] adaptive) {
        Adaptation adaptation = adaptive.length == 0 ? Adaptation.NONE : new Adaptation(adaptive[0], adaptive[1]);
        terms.add(new PendingTerm() {
            @Override
            public Term with(Prior constants) {
                SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(order, constants, adaptation);
                return new SmoothTerm(position, by, new Basis(k, cyclic), centring, smoothing);
            }
        });
        return terms.size();
    }

    /** Adds random intercepts; returns the number of penalised terms. */
    public int groups(int[] level, int count) {
        Term term = new GroupTerm(level, count);
        terms.add(constants -> term);
        return terms.size();
    }

    /** Sets the seven constants of {@link Prior}, in its order; returns 0. */
    public int prior(double[] values) {
        Require.length("the prior", values.length, 7);
        prior = new Prior(values[0], values[1], values[2], values[3], values[4], values[5], values[6]);
        return 0;
    }

    /** Sets the constants of {@link Control}; returns 0. */
    public int control(
            double arsSpread,
            int arsPoints,
            double bracketMargin,
            int gridPoints,
            double gridCutoff,
            boolean denseGrid) {
        control = new Control(arsSpread, arsPoints, bracketMargin, gridPoints, gridCutoff, denseGrid);
        return 0;
    }

    /** Adds a chain, with starting values and a state to resume from; returns the number of chains. */
    public int chain(double[] init, double[] state) {
        inits.add(init);
        states.add(state);
        return inits.size();
    }

    /** Returns an upper estimate of the heap that the run will need, the data given included. */
    public double bytesNeeded() {
        return Footprint.bytes(data.rows(), columns.size(), buildTerms(), inits.size());
    }

    /** Builds the model and its chains; returns the number of parameters in a draw. */
    public int prepare(String sampler, int warmup, int seedHigh, int seedLow, int threads) {
        plan = new Plan(new Model(data, columns, buildTerms(), prior), sampler, control, warmup);
        long seed = ((long) seedHigh << Integer.SIZE) | Integer.toUnsignedLong(seedLow);
        List<Chain> chains = new ArrayList<>();
        for (int chain = 0; chain < inits.size(); chain++) {
            chains.add(new Chain(plan, seed, chain, inits.get(chain), states.get(chain)));
        }
        run = new Run(plan, chains, threads);
        return plan.drawLength();
    }

    private List<Term> buildTerms() {
        List<Term> built = new ArrayList<>();
        for (PendingTerm term : terms) {
            built.add(term.with(prior));
        }
        return built;
    }

    /** Starts sampling up to an iteration, in the background; returns 0. */
    public int run(int lastIteration, int thin) {
        run.start(lastIteration, thin);
        return 0;
    }

    /** Waits a while; returns the draws of each chain in a new batch, 0 if there is none, or -1 at the end. */
    public int await(int milliseconds) throws InterruptedException {
        Optional<Batch> next = run.poll(milliseconds);
        if (next.isPresent()) {
            batch = next.get();
            return batch.length();
        }
        return run.isFinished() ? -1 : 0;
    }

    /** Returns a chain's draws in the current batch, column by column, the log posterior last. */
    public double[] draws(int chain) {
        return batch.draws(chain);
    }

    /** Returns a chain's state after the current batch; element 0 is its iteration. */
    public double[] state(int chain) {
        return batch.state(chain);
    }

    /** Returns the work of this run up to the current batch, in units of about a nanosecond. */
    public double work() {
        return (double) batch.work();
    }

    /** Returns whether the chains can miss a mode of the smoothness and still agree. */
    public boolean mayMissModes() {
        boolean userStart = false;
        for (double[] init : inits) {
            userStart |= init.length > 0;
        }
        return plan.mayMissModes(inits.size(), userStart);
    }

    /** Returns the mean number of iterations that the chains have made. */
    public double progress() {
        return run.progress();
    }

    /** Stops any sampling and frees the memory, which R's reference would otherwise hold; returns 0. */
    public int close() {
        if (run != null) {
            run.close();
        }
        plan = null;
        run = null;
        batch = null;
        data = null;
        for (List<?> held : List.of(columns, terms, inits, states, examined)) {
            held.clear();
        }
        return 0;
    }

    /** Holds one chain's column-major draws for {@link #diagnose}; returns how many are held. */
    public int examine(double[] draws) {
        examined.add(draws);
        return examined.size();
    }

    /** Returns R-hat, bulk ESS and tail ESS for each column of the chains held, and forgets those. */
    public double[] diagnose(int length) {
        int variables = examined.get(0).length / Require.atLeast("The number of draws", length, 1);
        double[] figures = new double[3 * variables];
        for (int column = 0; column < variables; column++) {
            Convergence convergence = Convergence.of(examined, length, column);
            figures[3 * column] = convergence.rhat();
            figures[3 * column + 1] = convergence.bulk();
            figures[3 * column + 2] = convergence.tail();
        }
        examined.clear();
        return figures;
    }

    /** Returns the prepared model's log posterior at a position, so that tests can hold saved fits to it. */
    public double logPosterior(double[] position) {
        return plan.logPosterior(position);
    }

    /** Returns each row's log likelihood, up to a constant, so that tests can tie R's copy to it. */
    public double[] logLikelihood(double[] eta, double[] parameters) {
        return data.logLikelihoods(eta, parameters);
    }

    /** Returns a basis as a dense column-major matrix, so that tests can tie R's copy to it. */
    public double[] basis(double[] position, int k, boolean cyclic) {
        Basis basis = new Basis(k, cyclic);
        double[] matrix = new double[position.length * k];
        for (int row = 0; row < position.length; row++) {
            for (int lag = 0; lag < Basis.SPAN; lag++) {
                matrix[basis.spline(basis.interval(position[row]), lag) * position.length + row] =
                        basis.value(position[row], lag);
            }
        }
        return matrix;
    }

    /** A term that still waits for the prior, which R may send later. */
    private interface PendingTerm {
        Term with(Prior constants);
    }
}
