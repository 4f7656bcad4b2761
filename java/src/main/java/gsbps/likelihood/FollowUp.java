package gsbps.likelihood;

import gsbps.family.Poisson;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;
import gsbps.term.DataColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * When each subject is at risk, on a grid of nodes that lie one unit apart. The hazard is integrated by the
 * trapezoidal rule, so a subject's exposure is linear in the nodes' hazards. Both that map and its transpose cost one
 * pass over the subjects, and one over the grid; with late entry, one more for each binary digit of its length.
 *
 * <p>Nothing is subtracted, since a huge hazard or risk at one time would then wipe out the digits at another. Instead
 * the whole cells in a subject's time are one or two entries of a table of running sums. Those of its first row run
 * from the time 0. In each further row they run outwards from the odd multiples of a power of 2.
 */
final class FollowUp {
    final int nodes;

    /** The numbers in the data of the subjects of positive weight. */
    final int[] rows;

    final double[] weights;

    /** Weighted events: by subject, and shared between the two nodes that enclose each. */
    final double[] events;

    final double[] nodeEvents;
    final double totalEvents;

    /** By subject, its weights for the nodes' values and then for the table, which follows them in a workspace. */
    private final SparseMatrix exposure;

    private final int tableRows;
    private final Run[] runs;

    /** Some cells in the order in which they are summed, and the place in a workspace of their row of the table. */
    private record Run(int place, int first, int count, int direction) {}

    /** Reads each subject's {@code start}, {@code stop}, event {@code y} of 0 or 1, and perhaps {@code weights}. */
    FollowUp(Inputs inputs, int nodes) {
        this.nodes = Require.atLeast("The number of nodes", nodes, 2);
        Observations data = new Observations(new Poisson(), inputs.array("y"), inputs.array("weights"));
        Require.length("the starts", inputs.array("start").length, data.response.length);
        Require.length("the stops", inputs.array("stop").length, data.response.length);
        rows = data.informativeRows();
        weights = DataColumns.selectOr(data.weights, rows, 1);
        events = DataColumns.select(data.response, rows);
        double[] starts = DataColumns.select(inputs.array("start"), rows);
        double[] stops = DataColumns.select(inputs.array("stop"), rows);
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
        totalEvents = Arrays.stream(events).sum();
        boolean late = Arrays.stream(starts).anyMatch(start -> start > 0);
        tableRows = 1 + (late ? digits(nodes - 2) : 0);
        runs = runs();
        exposure = SparseMatrix.of(rows.length, (row, entries) -> describe(starts[row], stops[row], entries));
    }

    private int cell(double time) {
        return Math.min((int) time, nodes - 2);
    }

    private static int digits(int number) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(number);
    }

    private int place(int tableRow) {
        return (1 + tableRow) * nodes;
    }

    private Run[] runs() {
        int cells = nodes - 1;
        List<Run> all = new ArrayList<>(List.of(new Run(place(0), 0, cells, 1)));
        for (int row = 1; row < tableRows; row++) {
            int reach = 1 << (row - 1);
            for (int middle = reach; middle < cells; middle += 2 * reach) {
                all.add(new Run(place(row), middle - 1, reach, -1));
                all.add(new Run(place(row), middle, Math.min(reach, cells - middle), 1));
            }
        }
        return all.toArray(new Run[0]);
    }

    private void describe(double start, double stop, SparseRow entries) {
        int first = start > 0 ? cell(start) + 1 : 0;
        int last = cell(stop) - 1;
        if (start > 0) {
            addPart(start, Math.min(stop, first), entries);
        }
        if (first <= last + 1) {
            addPart(last + 1, stop, entries);
        }
        if (first == 0 && last >= 0) {
            entries.add(place(0) + last, 1);
        } else if (first == last) {
            addPart(first, first + 1, entries);
        } else if (first < last) {
            entries.add(place(digits(first ^ last)) + first, 1);
            entries.add(place(digits(first ^ last)) + last, 1);
        }
    }

    /** Adds a stretch of time within one cell. */
    private void addPart(double from, double to, SparseRow entries) {
        int cell = cell(from);
        double middle = (from + to) / 2 - cell;
        entries.add(cell, (to - from) * (1 - middle));
        entries.add(cell + 1, (to - from) * middle);
    }

    double[] newWorkspace() {
        return new double[place(tableRows)];
    }

    /** Writes each subject's integral of some values at the nodes. */
    void integrate(double[] values, double[] workspace, double[] integrals) {
        System.arraycopy(values, 0, workspace, 0, nodes);
        for (Run run : runs) {
            double sum = 0;
            for (int i = 0; i < run.count; i++) {
                int cell = run.first + i * run.direction;
                sum += (values[cell] + values[cell + 1]) / 2;
                workspace[run.place + cell] = sum;
            }
        }
        for (int i = 0; i < rows.length; i++) {
            integrals[i] = exposure.dot(i, workspace, 0);
        }
    }

    /** Writes, for each node, the subjects' risks times the time that they spend at it. */
    void atRisk(double[] risks, double[] workspace, double[] totals) {
        Arrays.fill(workspace, 0);
        for (int i = 0; i < rows.length; i++) {
            exposure.addTo(i, risks[i], workspace, 0);
        }
        System.arraycopy(workspace, 0, totals, 0, nodes);
        for (Run run : runs) {
            double sum = 0;
            for (int i = run.count - 1; i >= 0; i--) {
                int cell = run.first + i * run.direction;
                sum += workspace[run.place + cell] / 2;
                totals[cell] += sum;
                totals[cell + 1] += sum;
            }
        }
    }
}
