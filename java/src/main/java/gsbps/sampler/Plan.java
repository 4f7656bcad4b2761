package gsbps.sampler;

import gsbps.math.RandomStream;
import gsbps.math.Require;
import gsbps.model.Columns;
import gsbps.model.Model;
import java.util.List;

/** What all chains of one fit share: the model, its index structures and the choice of sampler. */
public final class Plan {
    final Model model;
    final Columns columns;
    final List<Block> blocks;
    final Control control;
    final int warmup;
    private final boolean blocked;
    private Modes modes;

    /** Prepares for the sampler called "blocked" or "gibbs", with a length of warm-up. */
    public Plan(Model model, String sampler, Control control, int warmup) {
        if (!List.of("blocked", "gibbs").contains(sampler)) {
            throw new IllegalArgumentException("The sampler must be blocked or gibbs, not " + sampler + ".");
        }
        this.model = model;
        this.control = control;
        this.warmup = Require.atLeast("warmup", warmup, 0);
        blocked = sampler.equals("blocked");
        columns = new Columns(model);
        blocks = Partition.of(model);
    }

    /** Returns the number of warm-up iterations. */
    public int warmup() {
        return warmup;
    }

    /** Returns the number of values in a draw. */
    public int drawLength() {
        return model.drawLength();
    }

    /** Returns the log posterior that a sampler would report at a {@link Sampler#position}. */
    public double logPosterior(double[] position) {
        State state = new State(model);
        state.load(position);
        new Posterior(model).evaluate(state);
        return state.logPosterior();
    }

    /**
     * Starts one chain's sampler from the values given: empty, or a draw with NaN for defaults. Without
     * any, chains take the modes in turn by their numbers, so that R-hat notices if they stay apart.
     */
    public Sampler start(int chain, double[] init, RandomStream random) {
        Posterior posterior = new Posterior(model);
        if (blocked && init.length == 0 && modes().count() > 0) {
            return new BlockedSampler(this, modes(), chain % modes().count(), posterior, new State(model), random);
        }
        State state = StartingValues.of(this, posterior, init);
        if (blocked) {
            return startAnywhere(posterior, state, random);
        }
        if (modes().rugged && init.length == 0) {
            state.load(modes().get(chain % modes().substantial()).position);
        }
        return new GibbsSampler(this, posterior, state, random);
    }

    /** Returns whether some chains, with or without starting values, can miss a mode and still agree. */
    public boolean mayMissModes(int chains, boolean userStart) {
        return !blocked && (userStart ? modes().rugged : modes().substantial() > chains);
    }

    /** A start may lead to a hill that does not matter. It then counts as a mode, so that jumps lead away. */
    private Sampler startAnywhere(Posterior posterior, State state, RandomStream random) {
        // Unlike Newton's method, a sweep comes near the posterior from any coefficients.
        new Sweep(this, posterior, state, random, true).run();
        Laplace laplace = new Laplace(this, posterior, state);
        Mode own = laplace.ascend();
        int home = 0;
        while (home < modes().count() && laplace.areApart(own, modes().get(home))) {
            home++;
        }
        return new BlockedSampler(
                this, home < modes().count() ? modes() : modes().with(own), home, posterior, state, random);
    }

    /** The first chain to ask makes the search, on a thread that can be cancelled. */
    private synchronized Modes modes() {
        if (modes == null) {
            modes = ModeSearch.of(this);
        }
        return modes;
    }
}
