package gsbps.likelihood;

import gsbps.family.Parameter;
import gsbps.input.Inputs;
import gsbps.math.Cancellation;
import gsbps.math.Require;
import gsbps.math.SparseRow;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Predictor;
import gsbps.model.Work;
import gsbps.term.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Proportional hazards. The first predictor gives each subject's log risk, and has the intercept. The second gives the
 * log baseline hazard at the nodes of the {@link FollowUp}. A subject's log likelihood is its log hazard at the event,
 * if it has one, less its risk times its integral of the baseline hazard.
 *
 * <p>A curvature is described by the subjects' weighted risks, and then the nodes' hazards.
 */
public final class HazardLikelihood implements Likelihood {
    final FollowUp followUp;
    final DesignMatrix subjects;
    final DesignMatrix baseline;

    private final List<DesignMatrix> designs;

    /** Reads the {@link FollowUp}. */
    public HazardLikelihood(Inputs inputs, List<Predictor> predictors, Prior prior) {
        Require.length("the predictors", predictors.size(), 2);
        followUp = new FollowUp(inputs, predictors.get(1).rows());
        predictors.get(0).requireRows(inputs.array("y").length);
        designs = DesignMatrix.of(
                predictors,
                List.of(followUp.rows, IntStream.range(0, followUp.nodes).toArray()));
        subjects = designs.get(0);
        baseline = designs.get(1);
    }

    @Override
    public List<DesignMatrix> designs() {
        return designs;
    }

    @Override
    public DesignMatrix levelHost(DesignMatrix design) {
        return subjects;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public double normaliser(double[] parameters) {
        return 0;
    }

    @Override
    public double information(double[] parameters) {
        return 1;
    }

    @Override
    public boolean isLogConcave() {
        return true;
    }

    @Override
    public boolean mixesRows() {
        return true;
    }

    @Override
    public int curvatureLength() {
        return subjects.rows() + baseline.rows();
    }

    @Override
    public void curvatureRows(double[] curvature, int[] terms, WeightedRows sink) {
        double[] risks = Arrays.copyOf(curvature, subjects.rows());
        double[] hazards = Arrays.copyOfRange(curvature, risks.length, curvature.length);
        double[] exposures = new double[risks.length];
        double[] atRisk = new double[hazards.length];
        double[] workspace = followUp.newWorkspace();
        followUp.integrate(hazards, workspace, exposures);
        followUp.atRisk(risks, workspace, atRisk);
        subjects.giveRows(terms, row -> risks[row] * exposures[row], sink);
        baseline.giveRows(terms, node -> hazards[node] * atRisk[node], sink);
        giveCrossRows(risks, hazards, subjects.coefficientsOf(terms), baseline.coefficientsOf(terms), sink);
    }

    /** An entry v that joins coefficients a and b is v / 2 times the square of a + b, less that of a - b. */
    private void giveCrossRows(
            double[] risks, double[] hazards, int[] ofSubjects, int[] ofBaseline, WeightedRows sink) {
        double[] under = new double[hazards.length];
        double[] workspace = followUp.newWorkspace();
        double[] exposures = new double[risks.length];
        SparseRow pair = new SparseRow();
        for (int b : ofBaseline) {
            Cancellation.check();
            Arrays.fill(under, 0);
            baseline.columns.addTo(b, 1, under, 0);
            Arrays.setAll(under, node -> under[node] * hazards[node]);
            followUp.integrate(under, workspace, exposures);
            Arrays.setAll(exposures, row -> exposures[row] * risks[row]);
            for (int a : ofSubjects) {
                double entry = subjects.columns.dot(a, exposures, 0);
                for (int sign = -1; sign <= 1; sign += 2) {
                    pair.clear();
                    pair.add(a, 1);
                    pair.add(b, sign);
                    sink.add(pair, sign * entry / 2);
                }
            }
        }
    }

    @Override
    public Evaluator newEvaluator(Work work) {
        return new HazardPasses(this, work);
    }
}
