package gsbps.sampler;

import gsbps.model.Model;
import gsbps.model.Penalty;
import gsbps.model.SparseRow;
import java.util.Arrays;

/** A term's penalty on a block's coordinates, as a list of entries that is quick to add to a matrix. */
final class PenaltyEntries {
    private final Block block;
    private final SparseRow mapped;
    private int[] places = new int[0];
    private double[] values = new double[0];

    /** For each entry from {@code fixed} on, the local weight that multiplies it. */
    private int[] owners = new int[0];

    private int count;

    /** Lambda multiplies the entries from {@code scaled} on; those before are the floor's. */
    private final int scaled;

    private final int fixed;

    PenaltyEntries(Model model, int term, Block block) {
        this.block = block;
        mapped = model.newRow();
        Penalty penalty = model.term(term).penalty();
        SparseRow row = model.newRow();
        appendDiagonal(row, model.first(term), penalty.size(), penalty.floor());
        scaled = count;
        appendDiagonal(row, model.first(term), penalty.size(), penalty.ridge());
        int diagonals = count;
        for (int difference = 0; difference < penalty.differences(); difference++) {
            row.clear();
            penalty.appendDifference(difference, model.first(term), row);
            append(row, 1, difference);
        }
        if (!penalty.isAdaptive()) {
            merge(scaled);
        }
        fixed = penalty.isAdaptive() ? diagonals : count;
    }

    private void appendDiagonal(SparseRow row, int first, int size, double value) {
        int from = count;
        for (int i = 0; value > 0 && i < size; i++) {
            row.clear();
            row.add(first + i, 1);
            append(row, value, 0);
        }
        merge(from);
    }

    private void append(SparseRow row, double weight, int owner) {
        block.toCoordinates(row, mapped);
        int needed = count + mapped.count() * mapped.count();
        if (needed > places.length) {
            places = Arrays.copyOf(places, 2 * needed);
            values = Arrays.copyOf(values, 2 * needed);
            owners = Arrays.copyOf(owners, 2 * needed);
        }
        for (int a = 0; a < mapped.count(); a++) {
            for (int b = 0; b <= a; b++) {
                places[count] = block.place(mapped, a, b);
                values[count] = Block.multiplicity(mapped, a, b) * weight * mapped.value(a) * mapped.value(b);
                owners[count++] = owner;
            }
        }
    }

    /** Sums those of the last entries that share a place. */
    private void merge(int from) {
        if (from == count) {
            return;
        }
        double[] sums = new double[block.shape.length()];
        for (int entry = from; entry < count; entry++) {
            sums[places[entry]] += values[entry];
        }
        count = from;
        for (int place = 0; place < sums.length; place++) {
            if (sums[place] != 0) {
                places[count] = place;
                values[count++] = sums[place];
            }
        }
    }

    void addTo(double[] matrix, double lambda, double[] omega) {
        for (int entry = 0; entry < scaled; entry++) {
            matrix[places[entry]] += values[entry];
        }
        for (int entry = scaled; entry < fixed; entry++) {
            matrix[places[entry]] += lambda * values[entry];
        }
        for (int entry = fixed; entry < count; entry++) {
            matrix[places[entry]] += lambda * omega[owners[entry]] * values[entry];
        }
    }
}
