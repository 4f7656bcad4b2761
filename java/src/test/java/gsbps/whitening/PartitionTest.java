package gsbps.whitening;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gsbps.model.Model;
import gsbps.testing.Products;
import gsbps.testing.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PartitionTest {
    private static final int ROWS = 6000;

    private final Random random = new Random(1);
    private final Spec spec = new Spec("Gaussian", random.doubles(ROWS).toArray(), Spec.NONE).column(Spec.ones(ROWS));

    private int[] levels(int count) {
        return random.ints(ROWS, 0, count).toArray();
    }

    @Test
    void nestedGroupsMakeOneSparseBlock() {
        int[] classes = levels(2000);
        spec.groups(Arrays.stream(classes).map(level -> level % 500).toArray(), 500);
        assertTrue(Blocks.isOneSparse(spec.groups(classes, 2000).model()));
    }

    @Test
    void soDoRandomCurvesWithACommonSmooth() {
        double[] x = Spec.positions(ROWS);
        Products.curves(levels(60), 60, x, 8).addTo(spec.smooth(x, 20, 2, true));
        assertTrue(Blocks.isOneSparse(spec.model()));
    }

    /** Tests on a few rows stand in for this case with {@link Blocks#apart}, so that must give the same blocks. */
    @Test
    void largeCrossedGroupsSplit() {
        Model model = spec.groups(levels(600), 600).groups(levels(500), 500).model();
        List<BlockCoordinates> blocks = Partition.of(model);
        assertEquals(2, blocks.size());
        for (int block = 0; block < 2; block++) {
            BlockCoordinates expected = Blocks.apart(model).get(block);
            assertArrayEquals(expected.terms, blocks.get(block).terms);
            assertEquals(expected.shape, blocks.get(block).shape);
        }
    }

    @Test
    void smallOnesDoNot() {
        Model model = spec.groups(levels(60), 60).groups(levels(50), 50).model();
        assertEquals(1, Partition.of(model).size());
    }
}
