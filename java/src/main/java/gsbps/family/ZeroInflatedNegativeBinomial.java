package gsbps.family;

import java.util.List;

/** A count that is 0 with probability zi, and else negative binomial with mean exp(eta) and size rho. */
public final class ZeroInflatedNegativeBinomial extends CountDistribution {
    @Override
    public double evaluateVarying(RowBuffer rows, boolean withValue) {
        return Counts.INFLATED.evaluate(rows, withValue);
    }

    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.probability("zi"), Parameter.rho(rhoShape, rhoRate));
    }

    @Override
    public double information(double eta, double[] parameters) {
        return NegativeBinomial.information(eta, parameters[1]);
    }

    @Override
    public boolean hasHeavyTails() {
        return true;
    }
}
