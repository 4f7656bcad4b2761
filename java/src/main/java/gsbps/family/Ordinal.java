package gsbps.family;

import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.Require;
import java.util.Collections;
import java.util.List;

/**
 * A level from 0 up, which is at most k with the log odds cut[k] - eta. A weight multiplies a row's log likelihood.
 *
 * <p>One cut, the anchor, is 0, so the predictor has an intercept. The parameters are the gaps between neighbouring
 * cuts, each exponential a priori. A row's probability is the product of three factors: that of lying below its upper
 * cut, that of lying above its lower cut, and 1 - exp(-gap).
 */
public final class Ordinal implements Family {
    private static final double MEAN_GAP = 10;

    /** Beyond this the odds of a cut could overflow. */
    private static final double FAR = 300;

    private final int top;
    private final int anchor;

    /** Creates the family of three levels. */
    public Ordinal() {
        this(3, 0);
    }

    private Ordinal(int levels, int anchor) {
        Require.that(levels >= 2 && levels <= RowBuffer.CAPACITY / 2, "The number of levels", "from 2 to 512", levels);
        Require.that(anchor >= 0 && anchor < levels - 1, "The anchor", "one of the cuts", anchor);
        top = levels - 1;
        this.anchor = anchor;
    }

    /** Reads the number of {@code levels}, and that of the {@code anchor} from 0. */
    @Override
    public Distribution configured(Inputs inputs) {
        return new Ordinal(inputs.integer("levels"), inputs.integer("anchor"));
    }

    @Override
    public Link link() {
        return Link.LOGIT;
    }

    @Override
    public boolean supports(double y) {
        return y >= 0 && y <= top && y == Math.rint(y);
    }

    @Override
    public double evaluate(RowBuffer rows, double[] gaps, boolean withValue) {
        // For each level: its upper cut, or the top level's lower one; and exp(-gap), which the lowest lacks.
        double[] table = rows.spare;
        for (int level = 0; level <= top; level++) {
            table[2 * level] = cut(Math.min(level, top - 1), gaps);
            table[2 * level + 1] = level == 0 ? 0 : level == top ? 1 : Math.exp(-gaps[level - 1]);
        }
        double[] excess = rows.scratch;
        for (int i = 0; i < rows.count; i++) {
            excess[i] = rows.eta[i] - table[2 * (int) rows.response[i]];
        }
        Kernels.exp(excess, rows.score, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            int level = (int) rows.response[i];
            if (Math.abs(excess[i]) < FAR) {
                double tooHigh = level == top ? 0 : rows.score[i];
                double tooLow = table[2 * level + 1] / rows.score[i];
                rows.score[i] = rows.weights[i] * (tooLow / (1 + tooLow) - tooHigh / (1 + tooHigh));
                sum -= withValue ? rows.weights[i] * Kernels.log((1 + tooHigh) * (1 + tooLow)) : 0;
            } else {
                double high = rows.eta[i] - cut(level, gaps);
                double low = cut(level - 1, gaps) - rows.eta[i];
                rows.score[i] = rows.weights[i] * (Link.LOGIT.mean(low) - Link.LOGIT.mean(high));
                sum -= rows.weights[i] * (Kernels.softplus(high) + Kernels.softplus(low));
            }
        }
        return sum;
    }

    private double cut(int index, double[] gaps) {
        if (index < 0 || index >= top) {
            return index < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return Kernels.sum(gaps, anchor, index - anchor) - Kernels.sum(gaps, index, anchor - index);
    }

    @Override
    public double curvature(double y, double weight, double eta, double[] gaps) {
        double belowUpper = Link.LOGIT.mean(cut((int) y, gaps) - eta);
        double belowLower = Link.LOGIT.mean(cut((int) y - 1, gaps) - eta);
        return weight * (belowUpper * (1 - belowUpper) + belowLower * (1 - belowLower));
    }

    /** The middle of the level, when the gaps are at their start. */
    @Override
    public double start(double y, double weight) {
        return (y - anchor - 0.5) * startingGap();
    }

    /** Levels of like frequency span a few units of log odds, however many they are. */
    private double startingGap() {
        return 4.0 / (top + 1);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return Collections.nCopies(
                top - 1, Parameter.above("gap between cuts", 0, startingGap(), gap -> -gap / MEAN_GAP));
    }

    @Override
    public Normaliser normaliser(double[] y, double[] weights) {
        double[] totals = new double[top + 1];
        for (int i = 0; i < y.length; i++) {
            totals[(int) y[i]] += weights[i];
        }
        return gaps -> {
            double sum = 0;
            for (int i = 0; i < gaps.length; i++) {
                sum += totals[i + 1] * Kernels.log(Kernels.oneLessExp(-gaps[i]));
            }
            return sum;
        };
    }
}
