package gsbps.calibration;

import gsbps.blocked.BlockedSampler;
import gsbps.blocked.JumpingSampler;
import gsbps.blocked.PlantedModes;
import gsbps.gibbs.Control;
import gsbps.math.RandomStream;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.run.Plan;
import gsbps.start.ModeSearch;
import gsbps.testing.Plans;
import gsbps.whitening.BlockCoordinates;
import gsbps.whitening.Blocks;
import gsbps.whitening.Partition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * One sampler on one scenario (Talts et al., 2018): simulate, fit from the default start, and rank the
 * truth among the draws. Every sampler sees the same replicates.
 *
 * @param scenario the model
 * @param method the sampler
 * @param thin iterations from one kept draw to the next
 */
record Experiment(Scenario scenario, Method method, int thin) {
    /** R's default for the blocked sampler. */
    private static final int BLOCKED_WARMUP = 250;
    /** Sweeps learn nothing, so their warm-up is only so many thinning intervals. */
    private static final int GIBBS_WARMUP_INTERVALS = 3;

    /** Each planted mode has a warm-up of its own. A short one leaves their tunings further apart. */
    private static final int PLANTED_WARMUP = 60;

    /** The samplers. */
    enum Method {
        /** The default. */
        BLOCKED,
        /** The default, with artificial modes in place of those that it would find, and more jumps. */
        PLANTED,
        /** The default's occasional sweep, on its own. */
        SWEEP,
        /** The published one. */
        GIBBS,
        /** The published one on the dense grid. */
        DENSE
    }

    /** Runs the first replicates; returns the ranks of each test quantity, by its name. */
    Map<String, Ranks> run(int replicates) {
        Map<String, Ranks> ranks = new LinkedHashMap<>();
        for (int number = 0; number < replicates; number++) {
            RandomGenerator random = new MersenneTwister(new int[] {scenario.name.hashCode(), number});
            Scenario.Replicate replicate = scenario.simulate(random);
            List<Map<String, Double>> draws = sample(replicate.y(), random.nextLong());
            scenario.quantities(replicate.truth(), replicate.y()).forEach((name, truth) -> {
                double[] values =
                        draws.stream().mapToDouble(draw -> draw.get(name)).toArray();
                ranks.computeIfAbsent(name, unused -> new Ranks()).add(truth, values);
            });
        }
        return ranks;
    }

    private List<Map<String, Double>> sample(double[] y, long seed) {
        Plan plan = plan(y);
        Sampler sampler = start(plan, new RandomStream(seed, 0));
        double[] draw = new double[plan.drawLength() + 1];
        List<Map<String, Double>> draws = new ArrayList<>();
        for (int iteration = 1; draws.size() < Ranks.DRAWS; iteration++) {
            sampler.iterate(iteration);
            if (iteration > plan.warmup() && (iteration - plan.warmup()) % thin == 0) {
                sampler.report(draw);
                draws.add(scenario.quantities(scenario.read(draw), y));
            }
        }
        return draws;
    }

    private Sampler start(Plan plan, RandomStream random) {
        return switch (method) {
            case PLANTED -> new JumpingSampler(plantModes(plan, random), plan.warmup());
            case SWEEP -> Plans.exactGibbs(plan.model(), random);
            case BLOCKED -> scenario.isApart() ? startApart(plan, random) : plan.start(0, new double[0], random);
            case GIBBS, DENSE -> plan.start(0, new double[0], random);
        };
    }

    PlantedModes plantModes(Plan plan, RandomStream random) {
        return new PlantedModes(plan, blocks(plan.model()), PlantedModes.MOST, random);
    }

    private Sampler startApart(Plan plan, RandomStream random) {
        Model model = plan.model();
        BlockedSampler.Settings settings = new BlockedSampler.Settings(blocks(model), control(), plan.warmup());
        return new BlockedSampler(
                settings, ModeSearch.of(model, settings.blocks()), 0, new Posterior(model), new State(model), random);
    }

    List<BlockCoordinates> blocks(Model model) {
        return scenario.isApart() ? Blocks.apart(model) : Partition.of(model);
    }

    Plan plan(double[] y) {
        Model model = scenario.model(y);
        return switch (method) {
            case BLOCKED -> new Plan(model, "blocked", control(), BLOCKED_WARMUP);
            case PLANTED -> new Plan(model, "blocked", control(), PLANTED_WARMUP);
            case SWEEP, GIBBS, DENSE -> new Plan(model, "gibbs", control(), GIBBS_WARMUP_INTERVALS * thin);
        };
    }

    private Control control() {
        return method == Method.DENSE ? Plans.DENSE_GRID : Control.PUBLISHED;
    }

    @Override
    public String toString() {
        return scenario.name + "/" + method.name().toLowerCase(Locale.ROOT);
    }
}
