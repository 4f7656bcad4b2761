package gsbps.whitening;

import gsbps.math.Envelope;
import gsbps.math.SparseRow;
import gsbps.model.Model;
import gsbps.term.DataColumns;
import gsbps.term.Root;
import java.util.Arrays;

/** Finds which of a block's coordinates meet in its precision, for a likelihood that mixes rows. */
final class EnvelopeSurvey {
    private final Model model;
    private final BlockCoordinates block;
    private final SparseRow mapped = new SparseRow();
    private final double[] anyCurvature;

    EnvelopeSurvey(Model model, BlockCoordinates block) {
        this.model = model;
        this.block = block;
        anyCurvature = DataColumns.filled(model.likelihood.curvatureLength(), 1);
    }

    /**
     * Returns a new number for each coordinate, in the order of the last observation that it enters. Effects that
     * hold for a stretch of time then lie beside that stretch of the curve, which keeps the envelope narrow.
     */
    int[] renumbering() {
        int[] lastRows = new int[block.size];
        int[] row = {0};
        model.likelihood.curvatureRows(anyCurvature, block.terms, (entries, weight) -> {
            row[0]++;
            block.toCoordinates(entries, mapped);
            for (int entry = 0; entry < mapped.count(); entry++) {
                lastRows[mapped.column(entry)] = row[0];
            }
        });
        long[] keys = new long[block.size];
        for (int i = 0; i < keys.length; i++) {
            // A coordinate without data stays beside its neighbour.
            lastRows[i] = lastRows[i] == 0 && i > 0 ? lastRows[i - 1] : lastRows[i];
            keys[i] = (long) lastRows[i] << Integer.SIZE | i;
        }
        Arrays.sort(keys);
        int[] numbers = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            numbers[(int) keys[i]] = i;
        }
        return numbers;
    }

    /** Returns the shape that holds the likelihood's curvature and every root's part. */
    Envelope envelope() {
        int[] firsts = new int[block.size];
        Arrays.setAll(firsts, row -> row);
        model.likelihood.curvatureRows(anyCurvature, block.terms, (entries, weight) -> widen(firsts, entries));
        SparseRow entries = new SparseRow();
        for (int term : block.terms) {
            for (Root root : model.roots(term)) {
                for (int row = 0; row < root.rows(); row++) {
                    entries.clear();
                    root.append(row, model.layout.first(term), entries);
                    widen(firsts, entries);
                }
            }
        }
        return new Envelope(firsts);
    }

    private void widen(int[] firsts, SparseRow entries) {
        block.toCoordinates(entries, mapped);
        int lowest = block.size;
        for (int entry = 0; entry < mapped.count(); entry++) {
            lowest = Math.min(lowest, mapped.column(entry));
        }
        for (int entry = 0; entry < mapped.count(); entry++) {
            firsts[mapped.column(entry)] = Math.min(firsts[mapped.column(entry)], lowest);
        }
    }
}
