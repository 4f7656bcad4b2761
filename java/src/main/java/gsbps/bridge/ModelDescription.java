package gsbps.bridge;

import gsbps.input.Implementations;
import gsbps.input.Inputs;
import gsbps.likelihood.RowLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.model.Predictor;
import gsbps.run.Footprint;
import gsbps.term.Prior;
import java.util.ArrayList;
import java.util.List;

/**
 * A model as R describes it: a {@code prior}, {@code predictors}, and a {@code likelihood} whose {@code type}
 * names a class beside {@link RowLikelihood}, with a public constructor like that one's.
 */
public final class ModelDescription {
    private final Inputs likelihood;
    private final Prior prior;
    private final List<Predictor> predictors = new ArrayList<>();

    /** Reads the terms, which takes little memory. */
    public ModelDescription(Inputs inputs) {
        likelihood = inputs.part("likelihood");
        prior = Prior.of(inputs.part("prior"));
        for (Inputs predictor : inputs.parts("predictors")) {
            predictors.add(Predictor.of(predictor, prior));
        }
    }

    double bytesNeeded(int chains) {
        return Footprint.bytes(predictors, chains);
    }

    /** Builds the model with its designs. */
    public Model build() {
        String home = RowLikelihood.class.getPackageName();
        return new Model(
                Implementations.create(Likelihood.class, home, likelihood.text("type"), likelihood, predictors, prior),
                prior);
    }
}
