package gsbps.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Collects which unknowns meet in a sum of outer products of sparse rows, and plans that matrix's factorisation. */
public final class Sparsity {
    /** Fibonacci hashing: 2^64 over the golden ratio. */
    private static final long HASH_MULTIPLIER = 0x9e3779b97f4a7c15L;

    private final int size;
    private final Set<Long> seen = new HashSet<>();
    private final List<int[]> patterns = new ArrayList<>();

    /** Starts with a diagonal matrix. */
    public Sparsity(int size) {
        this.size = size;
    }

    /** Adds a row. Large data have few distinct patterns, and only those are kept. */
    public void add(SparseRow row) {
        long hash = 0;
        for (int entry = 0; entry < row.count(); entry++) {
            hash = (hash + row.column(entry) + 1) * HASH_MULTIPLIER;
            hash ^= hash >>> Integer.SIZE;
        }
        if (row.count() > 1 && seen.add(hash)) {
            patterns.add(IntStream.range(0, row.count()).map(row::column).toArray());
        }
    }

    /**
     * Returns the shape of the factor, with the unknowns renumbered; or none if it would cost too much.
     *
     * @param mostMultiplications what a factorisation may cost, given the entries of the matrix's lower triangle
     */
    public Optional<SparseShape> plan(DoubleUnaryOperator mostMultiplications) {
        int[][] graph = graph();
        double limit = mostMultiplications.applyAsDouble(
                size + Arrays.stream(graph).mapToDouble(row -> row.length / 2.0).sum());
        int[] order = Elimination.order(graph, limit);
        return Optional.of(order)
                .filter(found -> found.length == size)
                .map(found -> new SparseShape(graph, treeOrder(graph, found)))
                .filter(shape -> shape.factorisationCost() <= limit);
    }

    private int[][] graph() {
        SparseMatrix holders = SparseMatrix.transposeOf(patterns.size(), size, (pattern, entries) -> {
            for (int column : patterns.get(pattern)) {
                entries.add(column, 1);
            }
        });
        int[][] graph = new int[size][];
        int[] metBy = new int[size];
        Arrays.fill(metBy, -1);
        int[] found = new int[size];
        for (int node = 0; node < size; node++) {
            Cancellation.check();
            int count = 0;
            metBy[node] = node;
            for (int at = holders.starts[node]; at < holders.starts[node + 1]; at++) {
                for (int other : patterns.get(holders.columns[at])) {
                    if (metBy[other] != node) {
                        metBy[other] = node;
                        found[count++] = other;
                    }
                }
            }
            graph[node] = Arrays.copyOf(found, count);
            Arrays.sort(graph[node]);
        }
        return graph;
    }

    /** Returns an order with the same fill in which each unknown follows straight after those that it waits for. */
    private int[] treeOrder(int[][] graph, int[] order) {
        int[][] below = SparseShape.fill(graph, order);
        int[] descendants = new int[size + 1];
        int[] parents = new int[size];
        for (int column = 0; column < size; column++) {
            parents[column] = below[column].length > 0 ? below[column][0] : size;
            descendants[parents[column]] += descendants[column] + 1;
        }
        int[] ends = new int[size + 1];
        ends[size] = size;
        int[] reordered = new int[size];
        for (int column = size - 1; column >= 0; column--) {
            ends[column] = ends[parents[column]] - 1;
            ends[parents[column]] = ends[column] - descendants[column];
            reordered[ends[column]] = order[column];
        }
        return reordered;
    }
}
