package gsbps.bridge;

import gsbps.family.Link;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.Arrays;

/**
 * Summaries of an inverse link of a sparse design times draws, row by row. R has the same arithmetic, and asks for
 * this only to save time. A row whose mean may lie in a tail of its draws gets NaN, and R then decides.
 */
public final class RowSummaries {
    /** The mean, the standard deviation, and the lower and upper limit of the linear predictor. */
    private static final int FIGURES = 4;

    /** As in R: a mean is suspect if less than this share of so many draws lies on one side of it. */
    private static final double SCREENED_SHARE = 0.3;

    private static final int SCREENED_DRAWS = 100;

    /** A quantile is sought beyond a cut that is this many standard deviations inside a normal one's. */
    private static final double MARGIN = 0.25;

    /** The square of a larger one could overflow. */
    private static final double LARGEST_MEAN = 1e150;

    /** By coefficient. Arrays of their own let the JIT vectorise. */
    private final double[][] coefficients;

    private final int draws;
    private final Link link;
    private final double tail;

    /** Takes column-major draws, and the probability of each tail of an interval, or 0 for means alone. */
    public RowSummaries(double[] values, int draws, String link, double tail) {
        this.draws = Require.atLeast("The number of draws", draws, 2);
        this.link = Link.valueOf(link);
        this.tail = tail;
        coefficients = new double[values.length / draws][];
        Arrays.setAll(coefficients, j -> Arrays.copyOfRange(values, j * draws, (j + 1) * draws));
    }

    /** Returns the figures, row after row, of a design that is compressed by rows. */
    public double[] of(int[] starts, int[] columns, double[] entries, int threads) {
        int rows = starts.length - 1;
        double[] figures = new double[FIGURES * rows];
        Shares.run(threads, part -> {
            double[] eta = new double[draws];
            double[] work = new double[draws];
            for (int row = rows * part / threads; row < rows * (part + 1) / threads; row++) {
                Arrays.fill(eta, 0);
                for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                    Kernels.addScaled(entries[entry], coefficients[columns[entry]], eta, draws);
                }
                summarise(eta, work, figures, FIGURES * row);
            }
        });
        return figures;
    }

    private void summarise(double[] eta, double[] work, double[] figures, int at) {
        invert(eta, work);
        double mean = Kernels.sum(work, 0, draws) / draws;
        boolean isOrdinary = Math.abs(mean) < LARGEST_MEAN && (link == Link.IDENTITY || isCentral(mean, work));
        figures[at] = isOrdinary ? mean : Double.NaN;
        if (tail == 0 || !isOrdinary) {
            return;
        }
        figures[at + 1] = deviation(work, mean, work);
        double centre = Kernels.sum(eta, 0, draws) / draws;
        double reach = (-Link.PROBIT.of(tail) - MARGIN) * deviation(eta, centre, work);
        figures[at + 2] = lowerQuantile(eta, 1, centre - reach, work);
        figures[at + 3] = -lowerQuantile(eta, -1, -centre - reach, work);
    }

    private void invert(double[] eta, double[] means) {
        switch (link) {
            case IDENTITY -> System.arraycopy(eta, 0, means, 0, draws);
            case LOG -> Kernels.exp(eta, means, draws);
            case LOGIT -> {
                Kernels.exp(eta, means, draws);
                for (int i = 0; i < draws; i++) {
                    means[i] /= 1 + means[i];
                }
            }
            default -> Arrays.setAll(means, i -> link.mean(eta[i]));
        }
    }

    private boolean isCentral(double mean, double[] values) {
        int count = Math.min(draws, SCREENED_DRAWS);
        int above = 0;
        for (int i = 0; i < count; i++) {
            above += values[(int) ((long) i * draws / count)] > mean ? 1 : 0;
        }
        return Math.min(above, count - above) >= SCREENED_SHARE * count;
    }

    private double deviation(double[] values, double mean, double[] work) {
        for (int i = 0; i < draws; i++) {
            work[i] = values[i] - mean;
        }
        return Math.sqrt(Kernels.sumOfSquares(work, draws) / (draws - 1));
    }

    /** Returns R's default quantile of sign times the values. Only those below a cut are sorted, if they suffice. */
    private double lowerQuantile(double[] values, double sign, double cut, double[] work) {
        double position = (draws - 1) * tail;
        int rank = (int) position;
        int count = 0;
        for (int i = 0; i < draws; i++) {
            if (sign * values[i] <= cut) {
                work[count++] = sign * values[i];
            }
        }
        if (count < rank + 2) {
            return lowerQuantile(values, sign, Double.POSITIVE_INFINITY, work);
        }
        Arrays.sort(work, 0, count);
        return work[rank] + (position - rank) * (work[rank + 1] - work[rank]);
    }
}
