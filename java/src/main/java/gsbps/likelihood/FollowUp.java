package gsbps.likelihood;

import gsbps.family.Poisson;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.term.DataColumns;
import java.util.Arrays;

/**
 * When each subject is at risk, on a grid of nodes that lie one unit apart. The hazard is integrated by the
 * trapezoidal rule, so a subject's exposure is linear in the nodes' hazards. Both that map and its transpose cost one
 * pass over the grid and one over the subjects.
 */
final class FollowUp {
    final int nodes;

    /** The numbers in the data of the subjects of positive weight. */
    final int[] rows;

    final double[] weights;

    /** Weighted events: by subject, and shared between the two nodes that enclose each. */
    final double[] events;

    final double[] nodeEvents;

    private final double[] starts;
    private final double[] stops;

    /** Reads each subject's {@code start}, {@code stop}, event {@code y} of 0 or 1, and perhaps {@code weights}. */
    FollowUp(Inputs inputs, int nodes) {
        this.nodes = Require.atLeast("The number of nodes", nodes, 2);
        Observations data = new Observations(new Poisson(), inputs.array("y"), inputs.array("weights"));
        Require.length("the starts", inputs.array("start").length, data.response.length);
        Require.length("the stops", inputs.array("stop").length, data.response.length);
        rows = data.informativeRows();
        weights = DataColumns.selectOr(data.weights, rows, 1);
        events = DataColumns.select(data.response, rows);
        starts = DataColumns.select(inputs.array("start"), rows);
        stops = DataColumns.select(inputs.array("stop"), rows);
        nodeEvents = new double[nodes];
        for (int i = 0; i < rows.length; i++) {
            Require.that(events[i] <= 1, "An event", "0 or 1", events[i]);
            Require.that(starts[i] >= 0, "A start", "0 or more", starts[i]);
            Require.that(
                    stops[i] >= starts[i] && stops[i] <= nodes - 1,
                    "A stop",
                    "from its start to the last node",
                    stops[i]);
            events[i] *= weights[i];
            int cell = cell(stops[i]);
            nodeEvents[cell] += events[i] * (1 - (stops[i] - cell));
            nodeEvents[cell + 1] += events[i] * (stops[i] - cell);
        }
    }

    private int cell(double time) {
        return Math.min((int) time, nodes - 2);
    }

    /**
     * Writes each subject's integral of some values at the nodes.
     *
     * @param cumulative a workspace as long as the nodes
     */
    void integrate(double[] values, double[] cumulative, double[] integrals) {
        cumulative[0] = 0;
        for (int node = 1; node < nodes; node++) {
            cumulative[node] = cumulative[node - 1] + (values[node - 1] + values[node]) / 2;
        }
        for (int i = 0; i < rows.length; i++) {
            double before = starts[i] > 0 ? integralTo(starts[i], values, cumulative) : 0;
            integrals[i] = Math.max(0, integralTo(stops[i], values, cumulative) - before);
        }
    }

    private double integralTo(double time, double[] values, double[] cumulative) {
        int cell = cell(time);
        double share = time - cell;
        return cumulative[cell] + share * (values[cell] + share / 2 * (values[cell + 1] - values[cell]));
    }

    /**
     * Writes, for each node, the subjects' risks times the time that they spend at it.
     *
     * @param leaving a workspace as long as the nodes
     */
    void atRisk(double[] risks, double[] leaving, double[] totals) {
        Arrays.fill(leaving, 0);
        Arrays.fill(totals, 0);
        for (int i = 0; i < rows.length; i++) {
            spread(stops[i], risks[i], leaving, totals);
            if (starts[i] > 0) {
                spread(starts[i], -risks[i], leaving, totals);
            }
        }
        double throughout = 0;
        for (int cell = nodes - 2; cell >= 0; cell--) {
            totals[cell] += throughout / 2;
            totals[cell + 1] = Math.max(0, totals[cell + 1] + throughout / 2);
            throughout += leaving[cell];
        }
        totals[0] = Math.max(0, totals[0]);
    }

    private void spread(double time, double risk, double[] leaving, double[] totals) {
        int cell = cell(time);
        double share = time - cell;
        leaving[cell] += risk;
        totals[cell] += risk * share * (1 - share / 2);
        totals[cell + 1] += risk * share * share / 2;
    }
}
