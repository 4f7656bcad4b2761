package gsbps.calibration;

import gsbps.input.Inputs;
import gsbps.likelihood.CompositeLikelihood;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.term.Prior;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A composite link on the rows of a {@link Scenario}: delayed totals of up to 3 rows. The last effect is outer. */
final class Composition extends Rows {
    private static final double[] DELAY = {0.5, 0.3, 0.2};

    private final RealMatrix matrix = MatrixUtils.createRealMatrix(Scenario.ROWS, Scenario.ROWS);

    /** Every fifth observation has no outer effect. */
    private final double[] outerRows = new double[Scenario.ROWS];

    Composition(Response response) {
        super(response);
        for (int row = 0; row < Scenario.ROWS; row++) {
            outerRows[row] = row % 5 == 4 ? -1 : row;
            for (int day = row - row % 3; day <= row; day++) {
                for (int lag = 0; lag < DELAY.length; lag++) {
                    matrix.addToEntry(row, Math.max(0, day - lag), DELAY[lag]);
                }
            }
        }
    }

    @Override
    public boolean hasSecondPredictor() {
        return true;
    }

    @Override
    double[] etas(Given given) {
        double[] link =
                matrix.operate(Arrays.stream(given.first()).map(Math::exp).toArray());
        Arrays.setAll(link, row -> Math.log(link[row]) + (outerRows[row] < 0 ? 0 : given.second()[row]));
        return link;
    }

    @Override
    public Likelihood likelihood(double[] y, List<Predictor> predictors, Prior prior) {
        Inputs observations = response.describe(y);
        Spec.sparse(matrix.getData()).forEach((name, values) -> observations.put("composition." + name, values));
        return new CompositeLikelihood(observations.put("outer_rows", outerRows), predictors, prior);
    }
}
