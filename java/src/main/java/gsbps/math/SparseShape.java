package gsbps.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The shape of a sparse symmetric matrix, with room for what its Cholesky factor fills in. The lower triangle lies in
 * one flat array, column by column. Up to four neighbouring columns form a panel, which has one list of rows, from
 * its first column down; a few stored zeros are the price of working on four columns at once.
 */
public final class SparseShape implements MatrixShape {
    static final int WIDEST_PANEL = 4;

    /** A column joins a panel if it lengthens that by at most this share, and one row. */
    private static final double PADDING = 0.25;

    /** Beginning to subtract a panel from a column takes as long as this many multiplications. */
    private static final int UPDATE_COST = 12;

    /** Up to this size the place of each entry is kept, since a search would slow the assembly. */
    private static final int LARGEST_TABULATED = 1000;

    /** By column: the rows of its panel, the panel's first column, and the place of its entry in the first row. */
    final int[][] rows;

    final int[] leaders;
    final int[] origins;

    /** By column, the earlier panels with an entry in its row: pairs of the last such column and that row's place. */
    final int[][] sources;

    private final int[] numbers;
    private final double[] costsFrom;
    private final int[] table;

    /** Takes each unknown's neighbours, and the order of elimination. */
    SparseShape(int[][] graph, int[] order) {
        int size = order.length;
        numbers = inverse(order);
        rows = new int[size][];
        leaders = new int[size];
        origins = new int[size + 1];
        formPanels(fill(graph, order));
        sources = findSources();
        costsFrom = new double[size + 1];
        for (int column = size - 1; column >= 0; column--) {
            costsFrom[column] = costsFrom[column + 1] + columnCost(column);
        }
        table = new int[size <= LARGEST_TABULATED ? size * size : 0];
        Arrays.fill(table, -1);
        for (int column = 0; column < size && table.length > 0; column++) {
            for (int at = 0; at < rows[column].length; at++) {
                table[column * size + rows[column][at]] = at;
            }
        }
    }

    private static int[] inverse(int[] order) {
        int[] numbers = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            numbers[order[i]] = i;
        }
        return numbers;
    }

    /** Returns for each column of the factor its rows below the diagonal: its own, and those that it inherits. */
    static int[][] fill(int[][] graph, int[] order) {
        int[] numbers = inverse(order);
        int[][] below = new int[order.length][];
        int[] lastChildren = new int[order.length];
        int[] siblings = new int[order.length];
        Arrays.fill(lastChildren, -1);
        BitSet found = new BitSet();
        for (int column = 0; column < order.length; column++) {
            for (int other : graph[order[column]]) {
                found.set(numbers[other]);
            }
            for (int child = lastChildren[column]; child >= 0; child = siblings[child]) {
                Arrays.stream(below[child]).forEach(found::set);
            }
            found.clear(0, column + 1);
            below[column] = found.stream().toArray();
            found.clear();
            if (below[column].length > 0) {
                siblings[column] = lastChildren[below[column][0]];
                lastChildren[below[column][0]] = column;
            }
        }
        return below;
    }

    private void formPanels(int[][] below) {
        int first = 0;
        while (first < below.length) {
            int last = first;
            while (last - first + 1 < WIDEST_PANEL
                    && below[last].length > 0
                    && below[last][0] == last + 1
                    && below[last + 1].length <= (1 + PADDING) * below[last].length) {
                last++;
            }
            int[] shared = IntStream.concat(IntStream.rangeClosed(first, last), Arrays.stream(below[last]))
                    .toArray();
            for (int column = first; column <= last; column++) {
                rows[column] = shared;
                leaders[column] = first;
                origins[column + 1] = Math.addExact(origins[column], shared.length);
            }
            first = last + 1;
        }
    }

    private int[][] findSources() {
        SparseMatrix uses = SparseMatrix.transposeOf(size(), size(), (column, entries) -> {
            boolean endsPanel = column + 1 == size() || leaders[column + 1] != leaders[column];
            int next = column - leaders[column] + 1;
            for (int at = next; at < (endsPanel ? rows[column].length : next + 1); at++) {
                entries.add(rows[column][at], at);
            }
        });
        int[][] pairs = new int[size()][];
        for (int column = 0; column < pairs.length; column++) {
            pairs[column] = IntStream.range(uses.starts[column], uses.starts[column + 1])
                    .flatMap(at -> IntStream.of(uses.columns[at], (int) uses.values[at]))
                    .toArray();
        }
        return pairs;
    }

    private double columnCost(int column) {
        double cost = UPDATE_COST + 2.0 * rows[column].length;
        for (int at = 0; at < sources[column].length; at += 2) {
            int source = sources[column][at];
            cost += UPDATE_COST + (source - leaders[source] + 1.0) * (rows[source].length - sources[column][at + 1]);
        }
        return cost;
    }

    /** Returns the row and column that an unknown has in this shape. */
    public int number(int unknown) {
        return numbers[unknown];
    }

    @Override
    public int size() {
        return numbers.length;
    }

    @Override
    public int length() {
        return origins[size()];
    }

    @Override
    public int index(int row, int column) {
        int at = table.length > 0 ? table[column * size() + row] : Arrays.binarySearch(rows[column], row);
        if (at < 0) {
            throw new IllegalStateException("Entry " + row + ", " + column + " is outside the pattern.");
        }
        return origins[column] + at;
    }

    @Override
    public double factorisationCost() {
        return costFrom(0);
    }

    double costFrom(int column) {
        return costsFrom[column];
    }

    @Override
    public Factorisation newFactorisation() {
        return new SparseCholesky(this);
    }
}
