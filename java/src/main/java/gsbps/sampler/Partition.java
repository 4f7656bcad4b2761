package gsbps.sampler;

import gsbps.math.BorderedBand;
import gsbps.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * Divides the penalised terms into blocks that move jointly. One block holds them all unless its
 * factorisation would be costly, as with two large crossed groupings. Every block also holds the
 * linear term, since each term is correlated with the intercept.
 */
final class Partition {
    /** Multiplications an iteration may spend on one block's factorisations: about a millisecond. */
    private static final double BUDGET = 3e6;

    /** On large data the budget grows to what about one pass over the rows costs for each lambda. */
    private static final double BUDGET_PER_ROW = 50;

    private Partition() {}

    static List<Block> of(Model model) {
        List<Integer> waiting = new ArrayList<>();
        for (int term = 1; term < model.termCount(); term++) {
            int at = 0;
            while (at < waiting.size() && model.size(waiting.get(at)) >= model.size(term)) {
                at++;
            }
            waiting.add(at, term);
        }
        List<Block> blocks = new ArrayList<>();
        do {
            blocks.add(takeBlock(model, waiting));
        } while (!waiting.isEmpty());
        return blocks;
    }

    /** Terms that share no row, largest first, form the band; the others go into the border. */
    private static Block takeBlock(Model model, List<Integer> waiting) {
        List<Integer> banded = new ArrayList<>();
        List<Integer> dense = new ArrayList<>(List.of(Model.LINEAR));
        for (Integer term : List.copyOf(waiting)) {
            boolean overlaps = false;
            for (int other : banded) {
                overlaps |= model.overlap(term, other);
            }
            List<Integer> home = overlaps ? dense : banded;
            home.add(term);
            int lambdas = banded.size() + dense.size() - 1;
            BorderedBand shape = Block.shapeOf(model, banded, dense);
            if (lambdas == 1 || shape.factorisationCost() <= BUDGET / lambdas + BUDGET_PER_ROW * model.rows()) {
                waiting.remove(term);
            } else {
                home.remove(term);
            }
        }
        return new Block(model, banded, dense);
    }
}
