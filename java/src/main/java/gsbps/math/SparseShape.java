package gsbps.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The shape of a sparse symmetric matrix, with room for what its Cholesky factor fills in. Up to four neighbouring
 * columns form a panel, which has one list of the rows below them. A few stored zeros are the price of working on
 * four columns at once.
 *
 * <p>The panels lie in one flat array, each by rows. A single column has its diagonal entry and then those below. Any
 * other has a full square of four by four, and then four entries for each row below.
 */
public final class SparseShape implements MatrixShape {
    static final int LANES = 4;

    /** A column joins a panel if it lengthens that by at most this share, and one row. */
    private static final double PADDING = 0.25;

    /** Beginning a panel, or its update by another, takes as long as this many multiplications. */
    private static final int SETUP_COST = 30;

    /** Four by four, a multiplication takes this share of the time that it takes alone. */
    private static final double BLOCK_SHARE = 0.5;

    /** Up to this size the place of each entry is kept, since a search would slow the assembly. */
    private static final int LARGEST_TABULATED = 1000;

    /** By panel, and then the end: its first column, and the place of its first entry. */
    final int[] firsts;

    final int[] origins;

    /** By panel, the rows below its columns. */
    final int[][] rows;

    /** By panel, the earlier ones with entries in its rows: pairs of each and the first such among its rows. */
    final int[][] sources;

    /** By column. */
    final int[] panels;

    private final int[] numbers;
    private final double[] costsFrom;
    private final int[] table;

    /** Takes each unknown's neighbours, and the order of elimination. */
    SparseShape(int[][] graph, int[] order) {
        int size = order.length;
        numbers = inverse(order);
        int[][] below = fill(graph, order);
        firsts = formPanels(below);
        rows = new int[firsts.length - 1][];
        origins = new int[firsts.length];
        panels = new int[size];
        for (int panel = 0; panel < rows.length; panel++) {
            rows[panel] = below[firsts[panel + 1] - 1];
            origins[panel + 1] = Math.addExact(origins[panel], stride(panel) * (stride(panel) + rows[panel].length));
            Arrays.fill(panels, firsts[panel], firsts[panel + 1], panel);
        }
        sources = findSources();
        costsFrom = new double[firsts.length];
        for (int panel = rows.length - 1; panel >= 0; panel--) {
            costsFrom[panel] = costsFrom[panel + 1] + cost(panel);
        }
        table = new int[size <= LARGEST_TABULATED ? size * size : 0];
        for (int row = 0; row < size && table.length > 0; row++) {
            for (int column = 0; column <= row; column++) {
                table[row * size + column] = search(row, column);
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

    private static int[] formPanels(int[][] below) {
        IntStream.Builder firsts = IntStream.builder().add(0);
        int width = 0;
        for (int last = 0; last < below.length; last++) {
            boolean goesOn = ++width < LANES
                    && below[last].length > 0
                    && below[last][0] == last + 1
                    && below[last + 1].length <= (1 + PADDING) * below[last].length;
            if (!goesOn) {
                firsts.add(last + 1);
                width = 0;
            }
        }
        return firsts.build().toArray();
    }

    /** Returns the entries that a panel stores for each row. */
    int stride(int panel) {
        return firsts[panel + 1] - firsts[panel] == 1 ? 1 : LANES;
    }

    private int[][] findSources() {
        SparseMatrix uses = SparseMatrix.transposeOf(rows.length, rows.length, (panel, entries) -> {
            for (int at = 0; at < rows[panel].length; at++) {
                if (at == 0 || panels[rows[panel][at]] != panels[rows[panel][at - 1]]) {
                    entries.add(panels[rows[panel][at]], at);
                }
            }
        });
        int[][] pairs = new int[rows.length][];
        for (int panel = 0; panel < pairs.length; panel++) {
            pairs[panel] = new int[2 * (uses.starts[panel + 1] - uses.starts[panel])];
            for (int at = 0; at < pairs[panel].length; at += 2) {
                pairs[panel][at] = uses.columns[uses.starts[panel] + at / 2];
                pairs[panel][at + 1] = (int) uses.values[uses.starts[panel] + at / 2];
            }
        }
        return pairs;
    }

    private double cost(int panel) {
        double cost = SETUP_COST + 2.0 * (origins[panel + 1] - origins[panel]);
        for (int at = 0; at < sources[panel].length; at += 2) {
            int source = sources[panel][at];
            int count = rows[source].length - sources[panel][at + 1];
            cost += SETUP_COST + LANES * Math.max(1, BLOCK_SHARE * stride(source)) * count;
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
        return origins[rows.length];
    }

    @Override
    public int index(int row, int column) {
        int place = table.length > 0 ? table[row * size() + column] : search(row, column);
        if (place < 0) {
            throw new IllegalStateException("Entry " + row + ", " + column + " is outside the pattern.");
        }
        return place;
    }

    private int search(int row, int column) {
        int panel = panels[column];
        int stride = stride(panel);
        int lane = origins[panel] + column - firsts[panel];
        if (row < firsts[panel + 1]) {
            return lane + stride * (row - firsts[panel]);
        }
        int at = Arrays.binarySearch(rows[panel], row);
        return at < 0 ? -1 : lane + stride * (stride + at);
    }

    @Override
    public double factorisationCost() {
        return costFrom(0);
    }

    double costFrom(int panel) {
        return costsFrom[panel];
    }

    @Override
    public Factorisation newFactorisation() {
        return new SparseCholesky(this);
    }
}
