package gsbps.family;

import java.util.List;

/** Like {@link HurdlePoisson}, with negative binomial counts of size rho. */
public final class HurdleNegativeBinomial extends HurdlePoisson {
    @Override
    public List<Parameter> parameters(double rhoShape, double rhoRate) {
        return List.of(Parameter.probability("hu"), Parameter.rho(rhoShape, rhoRate));
    }

    /** As rho and the mean fall together, the likelihood tends to that of a logarithmic series. */
    @Override
    public boolean hasHeavyTails() {
        return true;
    }

    @Override
    public int slidingParameter() {
        return 1;
    }
}
