package gsbps.math;

import java.util.Arrays;
import java.util.PriorityQueue;

/**
 * An order in which to eliminate the unknowns of a sparse symmetric matrix so that its factor stays sparse: the one
 * with the fewest neighbours goes next, and its neighbours become each other's.
 */
final class Elimination {
    /** An unknown with over this many times the root of their number as neighbours goes last, without bookkeeping. */
    private static final double CROWDED = 10;

    private final int[][] neighbours;
    private final int[] crowdedNeighbours;
    private final boolean[] isOut;
    private final PriorityQueue<Long> queue = new PriorityQueue<>();
    private final int[] order;
    private final int[] merged;
    private int eliminated;

    private Elimination(int[][] graph) {
        int size = graph.length;
        neighbours = new int[size][];
        crowdedNeighbours = new int[size];
        isOut = new boolean[size];
        order = new int[size];
        merged = new int[size];
        int last = size;
        for (int node = size - 1; node >= 0; node--) {
            isOut[node] = graph[node].length > CROWDED * Math.sqrt(size);
            if (isOut[node]) {
                order[--last] = node;
            }
        }
        for (int node = 0; node < size; node++) {
            if (!isOut[node]) {
                neighbours[node] = Arrays.stream(graph[node])
                        .filter(other -> !isOut[other])
                        .toArray();
                crowdedNeighbours[node] = graph[node].length - neighbours[node].length;
                queue.add(key(node));
            }
        }
    }

    /**
     * Returns the unknowns in order, or none once it is clear that a factorisation would cost more than a limit.
     *
     * @param graph for each unknown, the others that it meets, in increasing order
     */
    static int[] order(int[][] graph, double mostMultiplications) {
        Elimination elimination = new Elimination(graph);
        return elimination.run(mostMultiplications) ? elimination.order : new int[0];
    }

    private boolean run(double mostMultiplications) {
        double multiplications = 0;
        while (!queue.isEmpty()) {
            long key = queue.remove();
            int node = (int) key;
            if (!isOut[node] && key == key(node)) {
                // Its neighbours are now a dense block, which is still to be paid for.
                double degree = neighbours[node].length;
                multiplications += degree * degree / 2;
                if (multiplications + degree * degree * degree / 6 > 2 * mostMultiplications) {
                    return false;
                }
                eliminate(node);
            }
        }
        return true;
    }

    private long key(int node) {
        return (long) (neighbours[node].length + crowdedNeighbours[node]) << Integer.SIZE | node;
    }

    private void eliminate(int node) {
        Cancellation.check();
        isOut[node] = true;
        order[eliminated++] = node;
        for (int other : neighbours[node]) {
            neighbours[other] = union(neighbours[other], neighbours[node], other);
            crowdedNeighbours[other] = Math.max(crowdedNeighbours[other], crowdedNeighbours[node]);
            queue.add(key(other));
        }
        neighbours[node] = null;
    }

    private int[] union(int[] one, int[] other, int owner) {
        int count = 0;
        int i = 0;
        int j = 0;
        while (i < one.length || j < other.length) {
            int next = Math.min(i < one.length ? one[i] : order.length, j < other.length ? other[j] : order.length);
            i += i < one.length && one[i] == next ? 1 : 0;
            j += j < other.length && other[j] == next ? 1 : 0;
            if (next != owner && !isOut[next]) {
                merged[count++] = next;
            }
        }
        return Arrays.copyOf(merged, count);
    }
}
