package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Require;
import java.util.ArrayList;
import java.util.List;

/**
 * One factor of a {@link ProductTerm}'s design. In each row it has a run of entries that begins at some column and
 * wraps round its last: B-splines, a group's indicator, or plain covariates.
 */
final class Margin {
    final int size;
    final int width;

    /** By row; empty if every run begins at 0. */
    private final double[] starts;

    /** By place in the run, and by row; empty for an indicator. */
    private final List<double[]> values;

    /** Reads its {@code size}, each row's {@code start}, counted from 0, and the {@code values}. */
    Margin(Inputs inputs) {
        size = Require.atLeast("The size of a margin", inputs.integer("size"), 1);
        inputs.integers("start", 0, size);
        starts = inputs.array("start");
        values = inputs.arrays("values");
        values.forEach(column -> Require.finite("A value of a margin", column));
        width = Math.max(1, values.size());
        Require.that(width <= size, "A margin's run", "no longer than its size", width);
    }

    List<double[]> covariates() {
        List<double[]> covariates = new ArrayList<>(values);
        if (starts.length > 0) {
            covariates.add(starts);
        }
        return covariates;
    }

    int column(int row, int place) {
        return starts.length == 0 ? place : ((int) starts[row] + place) % size;
    }

    double value(int row, int place) {
        return values.isEmpty() ? 1 : values.get(place)[row];
    }

    boolean touches(int row) {
        boolean found = false;
        for (int place = 0; !found && place < width; place++) {
            found = value(row, place) != 0;
        }
        return found;
    }
}
