package gsbps.testing;

import gsbps.bridge.Bridge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A model and its run, described and sampled through the bridge as R does it. */
public final class Spec {
    public static final double[] NONE = {};

    private final List<Consumer<Bridge>> calls = new ArrayList<>();

    /** Starts with R's default prior for additive models. */
    public Spec(String family, double[] y, double[] weights) {
        with(bridge -> bridge.response(family, y, weights, NONE));
        prior(0.5, 0.5, 1, 1e-4, 1e-4, 0, 1e-5);
    }

    public static double[] ones(int length) {
        double[] ones = new double[length];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Returns evenly spaced positions from 0 to 1. */
    public static double[] positions(int length) {
        double[] positions = new double[length];
        Arrays.setAll(positions, i -> i / (length - 1.0));
        return positions;
    }

    public Spec with(Consumer<Bridge> call) {
        calls.add(call);
        return this;
    }

    public Spec prior(double... constants) {
        return with(bridge -> bridge.prior(constants));
    }

    public Spec column(double[] values) {
        return with(bridge -> bridge.column(values));
    }

    public Spec groups(int[] levels, int count) {
        return with(bridge -> bridge.groups(levels, count));
    }

    /** Adds a smooth with no multiplier that is neither cyclic nor adaptive. */
    public Spec smooth(double[] positions, int k, int order, boolean centred) {
        return with(bridge -> bridge.smooth(positions, NONE, k, order, centred ? ones(k) : NONE, false, NONE));
    }

    /** The paper's grid has a bias of its own, which comparisons with exact answers must not see. */
    public Spec denseGrid() {
        return with(bridge -> bridge.control(2, 5, 1, 100, Math.log(0.01), true));
    }

    /** Returns a bridge that knows the model and still needs its chains. */
    public Bridge describe() {
        Bridge bridge = new Bridge();
        calls.forEach(call -> call.accept(bridge));
        return bridge;
    }

    /** Runs one chain, and returns its draws by parameter, the log posterior last. */
    public double[][] sample(String sampler, int warmup, int draws) {
        try (Session session = new Session(this, sampler, warmup, 1, NONE)) {
            return session.run(warmup + draws, 1)[0];
        }
    }
}
