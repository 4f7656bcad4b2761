package gsbps.run;

import gsbps.blocked.BlockedSampler;
import gsbps.gibbs.Control;
import gsbps.gibbs.GibbsSampler;
import gsbps.math.RandomStream;
import gsbps.math.Require;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.shape.ShapeStart;
import gsbps.start.ModeSearch;
import gsbps.start.Modes;
import gsbps.start.StartingValues;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.Partition;
import java.util.List;

/** What all chains of one fit share: the model, its blocks and modes, and the choice of sampler. */
public final class Plan {
    private final Model model;

    /** The blocks in which starting values and modes are sought. They hold the shaped terms too, as free ones. */
    private final List<BlockCoordinates> searched;

    private final BlockedSampler.Settings settings;
    private final boolean blocked;
    private Modes modes;

    /** Prepares for the sampler called "blocked" or "gibbs", with a length of warm-up. */
    public Plan(Model model, String sampler, Control control, int warmup) {
        if (!List.of("blocked", "gibbs").contains(sampler)) {
            throw new IllegalArgumentException("The sampler must be blocked or gibbs, not " + sampler + ".");
        }
        this.model = model;
        searched = Partition.of(model);
        List<BlockCoordinates> moving = model.shapedTerms().length == 0 ? searched : Partition.withoutShapes(model);
        settings = new BlockedSampler.Settings(moving, control, Require.atLeast("warmup", warmup, 0));
        blocked = sampler.equals("blocked");
    }

    /** Returns the model. */
    public Model model() {
        return model;
    }

    /** Returns the number of warm-up iterations. */
    public int warmup() {
        return settings.warmup();
    }

    /** Returns the number of values in a draw. */
    public int drawLength() {
        return model.layout.drawLength();
    }

    /**
     * Starts one chain's sampler from the values given: empty, or a draw with NaN for defaults. Without
     * any, chains take the modes in turn by their numbers, so that R-hat notices if they stay apart.
     */
    public Sampler start(int chain, double[] init, RandomStream random) {
        Posterior posterior = new Posterior(model);
        if (blocked && init.length == 0 && modes().count() > 0) {
            return new BlockedSampler(settings, modes(), chain % modes().count(), posterior, new State(model), random);
        }
        State state = StartingValues.of(searched, Posterior.withoutShapes(model), init);
        if (!blocked && modes().rugged && init.length == 0) {
            state.load(modes().get(chain % modes().substantial()).position);
        }
        ShapeStart.enter(posterior, state);
        if (blocked) {
            return BlockedSampler.from(state, settings, modes(), searched, posterior, random);
        }
        return new GibbsSampler(posterior, state, settings.control(), random);
    }

    /** Returns whether some chains, with or without starting values, can miss a mode and still agree. */
    public boolean mayMissModes(int chains, boolean userStart) {
        return !blocked && (userStart ? modes().rugged : modes().substantial() > chains);
    }

    /** The first chain to ask makes the search, on a thread that can be cancelled. */
    private synchronized Modes modes() {
        if (modes == null) {
            modes = ModeSearch.of(model, searched);
        }
        return modes;
    }
}
