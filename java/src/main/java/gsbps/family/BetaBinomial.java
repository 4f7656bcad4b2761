package gsbps.family;

import gsbps.input.Inputs;
import gsbps.math.Kernels;
import gsbps.math.LogGamma;
import java.util.Arrays;
import java.util.List;

/** A binomial proportion, with the trials as its weight, whose probability is {@link Beta} in each row. */
public final class BetaBinomial implements Distribution {
    private final double typicalTrials;

    /** Creates the distribution of single trials. */
    public BetaBinomial() {
        this(1);
    }

    private BetaBinomial(double typicalTrials) {
        this.typicalTrials = typicalTrials;
    }

    @Override
    public Distribution configured(Inputs inputs) {
        return new BetaBinomial(Arrays.stream(inputs.array("weights")).average().orElse(1));
    }

    @Override
    public Link link() {
        return Link.LOGIT;
    }

    @Override
    public boolean supports(double y) {
        return y >= 0 && y <= 1;
    }

    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        double[] odds = rows.scratch;
        Kernels.exp(rows.eta, odds, rows.count);
        double sum = 0;
        for (int i = 0; i < rows.count; i++) {
            double phi = rows.parameters[0][i];
            double rest = 1 / (1 + odds[i]);
            double mean = odds[i] * rest;
            double trials = rows.weights[i];
            double successes = Math.rint(rows.response[i] * trials);
            double byFirst = LogGamma.riseSlope(mean * phi, successes);
            double bySecond = LogGamma.riseSlope(rest * phi, trials - successes);
            rows.score[i] = phi * mean * rest * (byFirst - bySecond);
            if (rows.varies[0]) {
                rows.parameterScores[0][i] = mean * byFirst + rest * bySecond - LogGamma.riseSlope(phi, trials);
            }
            if (withValue) {
                sum += LogGamma.riseOverFactorial(mean * phi, successes)
                        + LogGamma.riseOverFactorial(rest * phi, trials - successes)
                        - LogGamma.riseOverFactorial(phi, trials);
            }
        }
        return sum;
    }

    @Override
    public double start(double y, double weight) {
        return Math.log((y * weight + 1) / ((1 - y) * weight + 1));
    }

    @Override
    public double startWeight(double y, double weight) {
        return 1;
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.precision("phi", 5));
    }

    @Override
    public double information(double eta, double[] parameters) {
        return (1 + parameters[0]) / (Math.max(1, typicalTrials) + parameters[0]);
    }

    @Override
    public boolean hasHeavyTails() {
        return false;
    }
}
