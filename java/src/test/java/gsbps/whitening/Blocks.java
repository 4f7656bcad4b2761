package gsbps.whitening;

import gsbps.math.SparseShape;
import gsbps.model.Model;
import java.util.List;
import java.util.stream.IntStream;

/** What tests in other packages need to know of blocks. */
public final class Blocks {
    private Blocks() {}

    /** Returns a block for each penalised term. {@link Partition} splits like this only on thousands of rows. */
    public static List<BlockCoordinates> apart(Model model) {
        return IntStream.range(1, model.termCount())
                .mapToObj(term ->
                        new BlockCoordinates(model, List.of(term), List.of(0), entries -> Double.POSITIVE_INFINITY))
                .toList();
    }

    /** Returns whether a model moves as one block with a sparse factor. */
    public static boolean isOneSparse(Model model) {
        List<BlockCoordinates> blocks = Partition.of(model);
        return blocks.size() == 1 && blocks.get(0).shape instanceof SparseShape;
    }
}
