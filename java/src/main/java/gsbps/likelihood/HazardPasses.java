package gsbps.likelihood;

import gsbps.family.Family;
import gsbps.family.RowBuffer;
import gsbps.math.Kernels;
import gsbps.math.SparseMatrix;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;
import gsbps.model.Work;

/**
 * One chain's passes over the data of a {@link HazardLikelihood}. Given the baseline, the subjects' events are Poisson
 * counts with known exposures; given the subjects' risks, so are the nodes'.
 */
final class HazardPasses implements Likelihood.Evaluator {
    private final HazardLikelihood likelihood;
    private final FollowUp followUp;
    private final Work work;
    private final Side subjects;
    private final Side nodes;
    private final double[] chunk = new double[RowBuffer.CAPACITY];
    private final double[] workspace;

    HazardPasses(HazardLikelihood likelihood, Work work) {
        this.likelihood = likelihood;
        this.work = work;
        followUp = likelihood.followUp;
        subjects = new Side(likelihood.subjects, followUp.events);
        nodes = new Side(likelihood.baseline, followUp.nodeEvents);
        workspace = followUp.newWorkspace();
    }

    /** The subjects or the nodes: each has a log rate, a rate that includes its weight, and an exposure. */
    private static final class Side {
        final DesignMatrix design;
        final double[] events;
        final double[] logRates;
        final double[] rates;
        final double[] exposures;

        Side(DesignMatrix design, double[] events) {
            this.design = design;
            this.events = events;
            logRates = new double[events.length];
            rates = new double[events.length];
            exposures = new double[events.length];
        }
    }

    private void goTo(double[] theta) {
        work.addRows(2 * (subjects.rates.length + nodes.rates.length), false);
        subjects.design.predictAll(theta, subjects.logRates, chunk);
        nodes.design.predictAll(theta, nodes.logRates, chunk);
        passLevel();
        Kernels.exp(subjects.logRates, subjects.rates, subjects.rates.length);
        Kernels.exp(nodes.logRates, nodes.rates, nodes.rates.length);
        for (int i = 0; i < subjects.rates.length; i++) {
            subjects.rates[i] *= followUp.weights[i];
        }
    }

    /**
     * Moves the typical log risk of an event to the baseline, which changes no product. The data tell only the sum of
     * both levels, so either alone can overflow, and separate averages of them would overstate the curvature.
     */
    private void passLevel() {
        int count = subjects.logRates.length;
        double level = followUp.totalEvents > 0
                ? Kernels.dot(subjects.events, 0, subjects.logRates, 0, count) / followUp.totalEvents
                : 0;
        for (int i = 0; i < count; i++) {
            subjects.logRates[i] -= level;
        }
        for (int node = 0; node < followUp.nodes; node++) {
            nodes.logRates[node] += level;
        }
    }

    private double value() {
        int count = subjects.rates.length;
        double value = Kernels.dot(subjects.events, 0, subjects.logRates, 0, count)
                + Kernels.dot(nodes.events, 0, nodes.logRates, 0, followUp.nodes)
                - Kernels.dot(subjects.rates, 0, subjects.exposures, 0, count);
        return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double evaluate(double[] theta, double[] parameters, double[] gradient, boolean withValue) {
        goTo(theta);
        followUp.integrate(nodes.rates, workspace, subjects.exposures);
        followUp.atRisk(subjects.rates, workspace, nodes.exposures);
        double value = value();
        addGradient(subjects, gradient);
        addGradient(nodes, gradient);
        return value;
    }

    /** Overwrites the exposures. */
    private void addGradient(Side side, double[] gradient) {
        double[] scores = side.exposures;
        for (int i = 0; i < scores.length; i++) {
            scores[i] = side.events[i] - side.rates[i] * side.exposures[i];
        }
        side.design.addAllGradients(scores, gradient, chunk);
    }

    @Override
    public void addCurvature(double[] theta, double[] parameters, double[] sum) {
        goTo(theta);
        Kernels.addScaled(1, subjects.rates, sum, subjects.rates.length);
        for (int node = 0; node < followUp.nodes; node++) {
            sum[subjects.rates.length + node] += nodes.rates[node];
        }
    }

    /** A Newton step from the constant hazard that the offsets give. */
    @Override
    public void addRoughFit(double[] theta, double[] curvature, double[] slope) {
        addCurvature(theta, Family.NO_PARAMETERS, curvature);
        evaluate(theta, Family.NO_PARAMETERS, slope, false);
    }

    @Override
    public Likelihood.Conditionals newConditionals() {
        return new HazardPasses(likelihood, work).new Steps();
    }

    /** Only the side whose turn it is has exposures that are up to date. */
    private final class Steps implements Likelihood.Conditionals {
        private Side turn = subjects;
        private int column;
        private double slope;
        private double curvature;

        @Override
        public void moveTo(double[] theta) {
            goTo(theta);
            turnTo(subjects);
        }

        private void turnTo(Side side) {
            turn = side;
            if (side.equals(subjects)) {
                followUp.integrate(nodes.rates, workspace, subjects.exposures);
            } else {
                followUp.atRisk(subjects.rates, workspace, nodes.exposures);
            }
        }

        @Override
        public double given(double[] parameters) {
            turnTo(subjects);
            return value();
        }

        @Override
        public void select(int coefficient, double[] parameters) {
            column = coefficient;
            Side side = coefficient < nodes.design.firstCoefficient() ? subjects : nodes;
            if (!side.equals(turn)) {
                turnTo(side);
            }
        }

        @Override
        public double at(double step) {
            SparseMatrix columns = turn.design.columns;
            work.addRows(3 * (columns.starts[column + 1] - columns.starts[column]), false);
            double value = 0;
            slope = 0;
            curvature = 0;
            for (int at = columns.starts[column]; at < columns.starts[column + 1]; at++) {
                int i = columns.columns[at];
                double entry = columns.values[at];
                double expected = turn.exposures[i] * rate(i, step * entry);
                value += turn.events[i] * step * entry - expected;
                slope += (turn.events[i] - expected) * entry;
                curvature += expected * entry * entry;
            }
            return value;
        }

        private double rate(int i, double change) {
            return (turn.equals(subjects) ? followUp.weights[i] : 1) * Kernels.exp(turn.logRates[i] + change);
        }

        @Override
        public double slope() {
            return slope;
        }

        @Override
        public double curvature() {
            return curvature;
        }

        @Override
        public void take(double step) {
            SparseMatrix columns = turn.design.columns;
            columns.addTo(column, step, turn.logRates, 0);
            for (int at = columns.starts[column]; at < columns.starts[column + 1]; at++) {
                turn.rates[columns.columns[at]] = rate(columns.columns[at], 0);
            }
        }
    }
}
