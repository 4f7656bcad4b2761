package gsbps.run;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * Split R-hat and the bulk and tail effective sample sizes of one variable, on rank-normalised draws
 * (Vehtari, Gelman, Simpson, Carpenter and Buerkner, 2021). A full sort would cost as much as the
 * sampling did, so ranks are taken to within one of 128 bins. Each figure is NaN if the draws are
 * constant or too few.
 *
 * @param rhat the larger of the R-hats of the ranks and of the folded ranks
 * @param bulk effective sample size of the ranks
 * @param tail the smaller effective sample size of the outer 5% on either side
 */
public record Convergence(double rhat, double bulk, double tail) {
    private static final int BINS = 128;
    private static final int EDGE_SAMPLE = 4 * BINS;
    private static final int SHORTEST_CHAIN = 8;
    private static final double TAIL = 0.05;

    /** Diagnoses one column of the chains' column-major matrices, each with {@code length} rows. */
    public static Convergence of(List<double[]> chains, int length, int column) {
        if (length < SHORTEST_CHAIN) {
            return new Convergence(Double.NaN, Double.NaN, Double.NaN);
        }
        int half = length / 2;
        int[] bins = toBins(splitKeys(chains, length, column));
        double[] ranks = midRanks(bins);
        double[] scores = new double[BINS];
        double[] folded = new double[BINS];
        double[] low = new double[BINS];
        double[] high = new double[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            scores[bin] = normalQuantile(ranks[bin]);
            folded[bin] = normalQuantile(Math.abs(2 * ranks[bin] - 1));
            low[bin] = ranks[bin] < TAIL ? 1 : 0;
            high[bin] = ranks[bin] > 1 - TAIL ? 1 : 0;
        }
        SplitChains series = new SplitChains(bins.length / half, half);
        double foldedRhat = series.load(bins, folded).rhat();
        double tail = Math.min(
                series.load(bins, low).effectiveSize(), series.load(bins, high).effectiveSize());
        series.load(bins, scores);
        return new Convergence(foldedRhat > series.rhat() ? foldedRhat : series.rhat(), series.effectiveSize(), tail);
    }

    /** Returns the half-chains, one after another, as whole numbers in the order of the draws. */
    private static long[] splitKeys(List<double[]> chains, int length, int column) {
        int half = length / 2;
        long[] keys = new long[2 * half * chains.size()];
        int at = 0;
        for (double[] chain : chains) {
            for (int i = 0; i < 2 * half; i++) {
                long bits = Double.doubleToRawLongBits(chain[column * length + (i < half ? i : i + length % 2)]);
                // Halved, so that the difference of two keys cannot overflow.
                keys[at++] = (bits ^ ((bits >> 63) >>> 1)) >> 1;
            }
        }
        return keys;
    }

    private static int[] toBins(long[] keys) {
        long[] sample = new long[EDGE_SAMPLE];
        for (int i = 0; i < sample.length; i++) {
            sample[i] = keys[(int) ((long) i * keys.length / sample.length)];
        }
        Arrays.sort(sample);
        long[] edges = new long[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            edges[bin] = sample[bin * (EDGE_SAMPLE / BINS)];
        }
        int[] bins = new int[keys.length];
        // A binary search without branches, which random draws would mispredict.
        for (int step = BINS / 2; step > 0; step /= 2) {
            for (int i = 0; i < keys.length; i++) {
                bins[i] += step & ~(int) ((keys[i] - edges[bins[i] + step]) >> 63);
            }
        }
        return bins;
    }

    private static double[] midRanks(int[] bins) {
        int[] counts = new int[BINS];
        for (int bin : bins) {
            counts[bin]++;
        }
        double[] ranks = new double[BINS];
        double below = 0;
        for (int bin = 0; bin < BINS; bin++) {
            ranks[bin] = (below + counts[bin] / 2.0) / bins.length;
            below += counts[bin];
        }
        return ranks;
    }

    private static double normalQuantile(double probability) {
        double inside = Math.max(0.5 / BINS, Math.min(probability, 1 - 0.5 / BINS));
        return -Math.sqrt(2) * InverseErfc.value(2 * inside);
    }
}
