package gsbps.whitening;

import gsbps.math.BorderedBand;
import gsbps.math.SparseShape;
import gsbps.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Divides the penalised terms into blocks that move jointly. One block holds them all unless its
 * factorisation would be costly, as with two large crossed groupings. Every block also holds the
 * linear terms, since each term is correlated with the intercept.
 */
public final class Partition {
    /** Multiplications an iteration may spend on one block's factorisations: about a millisecond. */
    private static final double BUDGET = 3e6;

    /** On large data the budget grows to what about one pass over the rows costs for each lambda. */
    private static final double BUDGET_PER_ROW = 50;

    /** A factorisation is sparse enough at this cost for each entry of the matrix, as with nested groups. */
    private static final double BUDGET_PER_ENTRY = 60;

    /** One block mixes better than several, which is worth this many times their cost. */
    private static final double UNITY = 3;

    private Partition() {}

    /** Returns the blocks. */
    public static List<BlockCoordinates> of(Model model) {
        return of(model, term -> false);
    }

    /** Returns the blocks of the terms that have no shape. */
    public static List<BlockCoordinates> withoutShapes(Model model) {
        return of(model, term -> model.term(term).shape().isPresent());
    }

    private static List<BlockCoordinates> of(Model model, IntPredicate leftOut) {
        List<Integer> linear = new ArrayList<>();
        List<Integer> waiting = new ArrayList<>();
        for (int term = 0; term < model.termCount(); term++) {
            if (model.layout.hyperparametersOf(term) == 0) {
                linear.add(term);
                continue;
            }
            if (leftOut.test(term)) {
                continue;
            }
            int at = 0;
            while (at < waiting.size() && model.layout.size(waiting.get(at)) >= model.layout.size(term)) {
                at++;
            }
            waiting.add(at, term);
        }
        List<Integer> penalised = List.copyOf(waiting);
        List<BlockCoordinates> blocks = new ArrayList<>();
        do {
            blocks.add(takeBlock(model, linear, waiting));
        } while (!waiting.isEmpty());
        return blocks.size() == 1 ? blocks : uniteIfCheap(model, linear, penalised, blocks);
    }

    private static List<BlockCoordinates> uniteIfCheap(
            Model model, List<Integer> linear, List<Integer> penalised, List<BlockCoordinates> blocks) {
        double apart = blocks.stream()
                .mapToDouble(block -> block.shape.factorisationCost())
                .sum();
        double allowed = Math.max(UNITY * apart, budget(model, penalised.size()));
        List<Integer> all = new ArrayList<>(linear);
        all.addAll(penalised);
        BlockCoordinates whole =
                new BlockCoordinates(model, List.of(), all, entries -> Math.max(allowed, BUDGET_PER_ENTRY * entries));
        return whole.shape instanceof SparseShape || whole.shape.factorisationCost() <= allowed
                ? List.of(whole)
                : blocks;
    }

    private static double budget(Model model, int penalisedTerms) {
        return BUDGET / penalisedTerms + BUDGET_PER_ROW * model.rows();
    }

    /** Terms that share no row, largest first, form the band; the others go into the border. */
    private static BlockCoordinates takeBlock(Model model, List<Integer> linear, List<Integer> waiting) {
        List<Integer> banded = new ArrayList<>();
        List<Integer> dense = new ArrayList<>(linear);
        for (Integer term : List.copyOf(waiting)) {
            boolean overlaps = false;
            for (int other : banded) {
                overlaps |= model.overlap(term, other);
            }
            List<Integer> home = overlaps ? dense : banded;
            home.add(term);
            int penalised = banded.size() + dense.size() - linear.size();
            BorderedBand shape = BlockCoordinates.shapeOf(model, banded, dense);
            if (penalised == 1 || shape.factorisationCost() <= budget(model, penalised)) {
                waiting.remove(term);
            } else {
                home.remove(term);
            }
        }
        return new BlockCoordinates(model, banded, dense, entries -> Double.POSITIVE_INFINITY);
    }
}
