package gsbps.whitening;

import gsbps.math.SparseRow;
import gsbps.model.Model;
import gsbps.term.Precision;
import gsbps.term.Root;
import java.util.Arrays;

/** R' R for one root of a term's precision, on a block's coordinates, as entries that are quick to add to a matrix. */
final class RootEntries {
    private int[] places = new int[0];
    private double[] values = new double[0];

    /** For each entry, the row of the root that it comes from, if that has a local weight. */
    private int[] rows = new int[0];

    private int count;

    RootEntries(Model model, int term, int number, BlockCoordinates block) {
        Root root = model.roots(term)[number];
        SparseRow entries = new SparseRow();
        SparseRow mapped = new SparseRow();
        for (int row = 0; row < root.rows(); row++) {
            entries.clear();
            root.append(row, model.layout.first(term), entries);
            block.toCoordinates(entries, mapped);
            append(mapped, row, block);
        }
        Precision precision = model.term(term).precision();
        if (!precision.weighsRows() && (number > 0 || precision.localWeights() == 0)) {
            merge();
        }
    }

    private void append(SparseRow mapped, int row, BlockCoordinates block) {
        int needed = count + mapped.count() * mapped.count();
        if (needed > places.length) {
            places = Arrays.copyOf(places, 2 * needed);
            values = Arrays.copyOf(values, 2 * needed);
            rows = Arrays.copyOf(rows, 2 * needed);
        }
        for (int a = 0; a < mapped.count(); a++) {
            for (int b = 0; b <= a; b++) {
                places[count] = block.place(mapped, a, b);
                values[count] = BlockCoordinates.multiplicity(mapped, a, b) * mapped.value(a) * mapped.value(b);
                rows[count++] = row;
            }
        }
    }

    /** Sums the entries that share a place. */
    private void merge() {
        long[] keys = new long[count];
        Arrays.setAll(keys, entry -> (long) places[entry] << Integer.SIZE | entry);
        Arrays.sort(keys);
        double[] sums = new double[count];
        count = 0;
        for (long key : keys) {
            int place = (int) (key >> Integer.SIZE);
            if (count == 0 || places[count - 1] != place) {
                places[count++] = place;
            }
            sums[count - 1] += values[(int) key];
        }
        places = Arrays.copyOf(places, count);
        values = Arrays.copyOf(sums, count);
        rows = new int[0];
    }

    void addTo(double[] matrix, double weight, double[] omega) {
        if (omega.length == 0) {
            for (int entry = 0; entry < count; entry++) {
                matrix[places[entry]] += weight * values[entry];
            }
        } else {
            for (int entry = 0; entry < count; entry++) {
                matrix[places[entry]] += weight * omega[rows[entry]] * values[entry];
            }
        }
    }
}
