package gsbps.math;

import java.nio.ByteBuffer;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One chain's random numbers. They come from Commons RNG, not the JDK, so that the state can be
 * saved and the draws do not depend on the Java version.
 */
public final class RandomStream {
    private final XoShiRo256PlusPlus generator;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    /** Creates the stream with a given number; streams of one seed never overlap. */
    public RandomStream(long seed, int stream) {
        SplitMix64 mixer = new SplitMix64(seed);
        generator = new XoShiRo256PlusPlus(mixer.next(), mixer.next(), mixer.next(), mixer.next());
        for (int skipped = 0; skipped < stream; skipped++) {
            generator.jump();
        }
        normal = ZigguratSampler.NormalizedGaussian.of(generator);
        exponential = ZigguratSampler.Exponential.of(generator);
    }

    /** Returns a uniform draw strictly between 0 and 1. */
    public double uniform() {
        return ((generator.next() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Returns a standard normal draw. */
    public double normal() {
        return normal.sample();
    }

    /** Returns an exponential draw of mean 1. */
    public double exponential() {
        return exponential.sample();
    }

    /** Returns true with probability min(1, exp(logRatio)), the Metropolis rule. */
    public boolean accepts(double logRatio) {
        return Require.logDensity(logRatio) >= 0 || exponential() > -logRatio;
    }

    /** Returns a source of gamma draws of rate 1 that feeds on this stream. */
    public ContinuousSampler gamma(double shape) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(generator, shape, 1);
    }

    /** Returns the state as small whole numbers, which pass through R unharmed. */
    public double[] save() {
        ByteBuffer bytes = ByteBuffer.wrap(stateBytes());
        double[] words = new double[Long.BYTES];
        for (int i = 0; i < words.length; i++) {
            words[i] = bytes.getInt();
        }
        return words;
    }

    /** Returns to a state that {@link #save} gave. */
    public void restore(double[] words) {
        // The 256 bits come first; the rest are caches of methods that this class never calls.
        ByteBuffer bytes = ByteBuffer.wrap(stateBytes());
        for (double word : words) {
            bytes.putInt((int) word);
        }
        generator.restoreState(new RandomProviderDefaultState(bytes.array()));
    }

    private byte[] stateBytes() {
        return ((RandomProviderDefaultState) generator.saveState()).getState();
    }
}
