package gsbps.sampler;

/** Lets tests in other packages see how a model was divided. */
public final class Blocks {
    private Blocks() {}

    public static int count(Plan plan) {
        return plan.blocks.size();
    }
}
