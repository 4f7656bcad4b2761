package gsbps.family;

import java.util.List;

/** A count that is 0 with probability hu, and else Poisson with mean exp(eta), cut off below 1. */
public class HurdlePoisson extends CountDistribution {
    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        return Counts.HURDLE.evaluate(rows, withValue);
    }

    /** A zero says nothing of the linear predictor. */
    @Override
    public double startWeight(double y, double weight) {
        return weight * y;
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.probability("hu"));
    }

    @Override
    public boolean hasHeavyTails() {
        return false;
    }
}
