package gsbps.term;

import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.math.SparseRow;
import java.util.List;

/** Random intercepts: one coefficient for each group, independent N(0, 1 / lambda). */
public final class GroupTerm implements Term {
    private final double[] levels;
    private final Precision precision;

    /** Reads each row's {@code level}, counted from 0, and their {@code count}. */
    public GroupTerm(Inputs inputs, Prior unused) {
        levels = inputs.array("level");
        int count = Require.atLeast("The number of groups", inputs.integer("count"), 1);
        for (double level : levels) {
            Require.that(level >= 0 && level < count, "A group", "numbered from 0, below their count", level);
        }
        precision = Independence.estimated(count);
    }

    @Override
    public Precision precision() {
        return precision;
    }

    @Override
    public List<double[]> covariates() {
        return List.of(levels);
    }

    @Override
    public int entriesPerRow() {
        return 1;
    }

    @Override
    public int denseColumns() {
        return 0;
    }

    @Override
    public Design design(int[] rows) {
        int[] selected = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = (int) levels[rows[i]];
        }
        return new Indicators(selected);
    }

    private static final class Indicators implements Design {
        private final int[] levels;

        Indicators(int[] levels) {
            this.levels = levels;
        }

        @Override
        public void addTo(double[] eta, double[] theta, int first) {
            for (int i = 0; i < levels.length; i++) {
                eta[i] += theta[first + levels[i]];
            }
        }

        @Override
        public void addGradient(double[] score, double[] gradient, int first) {
            for (int i = 0; i < levels.length; i++) {
                gradient[first + levels[i]] += score[i];
            }
        }

        @Override
        public void append(int row, int first, SparseRow entries) {
            entries.add(first + levels[row], 1);
        }
    }
}
