package gsbps.model;

import gsbps.math.Require;
import java.util.List;

/** Random intercepts: one coefficient for each group, independent N(0, 1 / lambda). */
public final class GroupTerm implements Term {
    private final double[] levels;
    private final Penalty penalty;

    /** Creates the term from each row's group, counted from 0. */
    public GroupTerm(int[] levels, int groups) {
        this.levels = new double[levels.length];
        for (int i = 0; i < levels.length; i++) {
            Require.that(
                    levels[i] >= 0 && levels[i] < groups, "A group", "numbered from 0, below their count", levels[i]);
            this.levels[i] = levels[i];
        }
        penalty = Penalty.independent(Require.atLeast("The number of groups", groups, 1), 1);
    }

    @Override
    public Penalty penalty() {
        return penalty;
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
