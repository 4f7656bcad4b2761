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

    /** Starts one chain's sampler from the values given: empty, or a draw with NaN for defaults. */
    public Sampler start(double[] init, RandomStream random) {
        Posterior posterior = new Posterior(model);
        State state = StartingValues.of(this, posterior, init);
        return blocked
                ? new BlockedSampler(this, posterior, state, init.length > 0, random)
                : new GibbsSampler(this, posterior, state, random);
    }
}
