package gsbps.bridge;

import gsbps.gibbs.Control;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.run.Batch;
import gsbps.run.Chain;
import gsbps.run.Convergence;
import gsbps.run.Plan;
import gsbps.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What R calls, one instance for each fit: put the {@link Inputs}, {@link #prepare}, {@link #run}, take
 * batches with {@link #await}, then {@link #close}.
 *
 * <p>The inputs are a {@link ModelDescription}; {@code chains}, each with any {@code init} and any {@code state}
 * to resume from; and the {@code sampler}, its {@code control}, {@code warmup} and the two halves of a
 * {@code seed}. Every method returns a value, because rJava loses exceptions thrown by void methods.
 */
public final class Bridge {
    private final List<double[]> examined = new ArrayList<>();
    private Inputs inputs = new Inputs();
    private Plan plan;
    private Run run;
    private Batch batch;
    private int threads = 1;

    /** See {@link Inputs#putArrays}. */
    public int putArrays(String[] names, int[] lengths, double[] values) {
        return inputs.putArrays(names, lengths, values);
    }

    /** See {@link Inputs#putTexts}. */
    public int putTexts(String[] names, String[] values) {
        return inputs.putTexts(names, values);
    }

    /** Returns an upper estimate of the heap that the run will need, the data given included. */
    public double bytesNeeded() {
        return new ModelDescription(inputs).bytesNeeded(inputs.parts("chains").size());
    }

    /** Builds the model and its chains; returns the number of parameters in a draw. */
    public int prepare(int threads) {
        Model model = new ModelDescription(inputs).build();
        plan = new Plan(model, inputs.text("sampler"), Control.of(inputs.part("control")), inputs.integer("warmup"));
        Inputs halves = inputs.part("seed");
        long seed = ((long) halves.integer("high") << Integer.SIZE) | Integer.toUnsignedLong(halves.integer("low"));
        List<Chain> chains = new ArrayList<>();
        for (Inputs chain : inputs.parts("chains")) {
            chains.add(new Chain(plan, seed, chains.size(), chain.array("init"), chain.array("state")));
        }
        inputs.requireAllRead();
        run = new Run(plan, chains, threads);
        this.threads = threads;
        return plan.drawLength();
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
        List<Inputs> chains = inputs.parts("chains");
        boolean userStart = false;
        for (Inputs chain : chains) {
            userStart |= chain.array("init").length > 0;
        }
        return plan.mayMissModes(chains.size(), userStart);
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
        inputs = new Inputs();
        examined.clear();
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
        Shares.run(threads, first -> {
            for (int column = first; column < variables; column += threads) {
                Convergence convergence = Convergence.of(examined, length, column);
                figures[3 * column] = convergence.rhat();
                figures[3 * column + 1] = convergence.bulk();
                figures[3 * column + 2] = convergence.tail();
            }
        });
        examined.clear();
        return figures;
    }
}
