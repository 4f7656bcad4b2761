package gsbps.family;

/** What the binomial links share. The response is a proportion, and its weight is the trials. */
abstract class BinomialFamily implements Family {
    /** Nearer to 1, a probability is lost in rounding. */
    private static final double MOST_CERTAIN = 1 - 1e-15;

    @Override
    public boolean supports(double y) {
        return y >= 0 && y <= 1;
    }

    @Override
    public double start(double y, double weight) {
        return link().of(Math.min(MOST_CERTAIN, (y * weight + 1) / (weight + 2)));
    }

    @Override
    public double startWeight(double y, double weight) {
        return 1;
    }

    @Override
    public boolean poolsRows() {
        return true;
    }

    /** Returns one trial's log likelihood; with huge counts, less its maximum, to keep sums precise. */
    static double trialValue(RowBuffer rows, double y, double logSuccess, double logFailure) {
        if (y == 0 || y == 1) {
            return y == 0 ? logFailure : logSuccess;
        }
        if (rows.hasHugeCounts) {
            return y * (logSuccess - Math.log(y)) + (1 - y) * (logFailure - Math.log1p(-y));
        }
        return y * logSuccess + (1 - y) * logFailure;
    }
}
