package gsbps.likelihood;

import java.util.Arrays;
import java.util.List;

/** The rows that the samplers see: where the family allows, one for each distinct predictor. */
final class PooledRows {
    /** Fibonacci hashing: 2^64 over the golden ratio. */
    private static final long HASH_MULTIPLIER = 0x9e3779b97f4a7c15L;

    /** For each pooled row, a row of the data with its covariates. */
    final int[] sources;

    final double[] response;
    final double[] weights;
    private final double[][] keys;
    int count;

    /** Pools the given rows, keeping the order in which predictors first occur. */
    PooledRows(Observations data, int[] rows, List<double[]> covariates) {
        keys = covariates.toArray(new double[0][]);
        sources = new int[rows.length];
        response = new double[rows.length];
        weights = new double[rows.length];
        boolean pools = data.family().poolsRows();
        int[] table = new int[pools ? 4 * Integer.highestOneBit(rows.length) : 0];
        Arrays.fill(table, -1);
        for (int row : rows) {
            int pooled = pools ? findOrAdd(table, row) : count;
            if (pooled == count) {
                sources[count++] = row;
            }
            weights[pooled] += data.weight(row);
            response[pooled] += (data.response[row] - response[pooled]) * (data.weight(row) / weights[pooled]);
        }
    }

    private int findOrAdd(int[] table, int row) {
        long hash = 0;
        for (double[] key : keys) {
            long bits = Double.doubleToLongBits(key[row]);
            hash = (hash ^ bits ^ (bits >>> 32)) * HASH_MULTIPLIER;
        }
        int slot = (int) (hash >>> 33) & (table.length - 1);
        while (table[slot] >= 0 && !isSame(sources[table[slot]], row)) {
            slot = (slot + 1) & (table.length - 1);
        }
        if (table[slot] < 0) {
            table[slot] = count;
        }
        return table[slot];
    }

    private boolean isSame(int row, int other) {
        for (double[] key : keys) {
            if (key[row] != key[other]) {
                return false;
            }
        }
        return true;
    }
}
