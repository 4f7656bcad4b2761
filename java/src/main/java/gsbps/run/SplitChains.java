package gsbps.run;

import gsbps.math.Kernels;

/** R-hat and the effective sample size of some equally long series, stored one after another. */
final class SplitChains {
    private final int count;
    private final int length;
    private final double[] centred;
    private double within;
    private double total;

    SplitChains(int count, int length) {
        this.count = count;
        this.length = length;
        centred = new double[count * length];
    }

    /** Takes as the series each draw's bin, looked up in a table. */
    SplitChains load(int[] bins, double[] table) {
        double[] means = new double[count];
        double grandMean = 0;
        for (int series = 0; series < count; series++) {
            double sum = 0;
            for (int i = series * length; i < (series + 1) * length; i++) {
                centred[i] = table[bins[i]] - table[bins[0]];
                sum += centred[i];
            }
            means[series] = sum / length;
            grandMean += means[series] / count;
            for (int i = series * length; i < (series + 1) * length; i++) {
                centred[i] -= means[series];
            }
        }
        double variance = autocovariance(0);
        within = variance * length / (length - 1);
        total = variance;
        for (double mean : means) {
            total += (mean - grandMean) * (mean - grandMean) / (count - 1);
        }
        return this;
    }

    double rhat() {
        return Math.sqrt(total / within);
    }

    /** Sums the autocorrelations in pairs for as long as these are positive and falling (Geyer, 1992). */
    double effectiveSize() {
        if (!(total > 0)) {
            return Double.NaN;
        }
        double time = -1;
        double pair = 1 + autocorrelation(1);
        for (int lag = 2; pair > 0; lag += 2) {
            time += 2 * pair;
            pair = lag + 2 < length ? Math.min(pair, autocorrelation(lag) + autocorrelation(lag + 1)) : 0;
        }
        return centred.length / Math.max(time, 1 / Math.log10(centred.length));
    }

    private double autocorrelation(int lag) {
        return 1 - (within - autocovariance(lag)) / total;
    }

    private double autocovariance(int lag) {
        double sum = 0;
        for (int from = 0; from < centred.length; from += length) {
            sum += Kernels.dot(centred, from, centred, from + lag, length - lag);
        }
        return sum / centred.length;
    }
}
