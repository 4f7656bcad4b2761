package gsbps.bench;

import gsbps.math.Factorisation;
import gsbps.math.SparseRow;
import gsbps.math.SparseShape;
import gsbps.math.Sparsity;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The sparse factorisation beside EJML's, which is given the same order and keeps its analysis of the pattern. */
public class Sparse extends Timed {
    @Param({"surface", "curves"})
    public String model;

    private final CholeskyUpLooking_DSCC library = new CholeskyUpLooking_DSCC();
    private Factorisation own;
    private double[] flat;
    private DMatrixSparseCSC columns;

    @Setup
    public void build() {
        List<int[]> rows = model.equals("surface") ? surface() : curves();
        int size = 1 + rows.stream().flatMapToInt(IntStream::of).max().orElseThrow();
        Sparsity sparsity = new Sparsity(size);
        for (int[] row : rows) {
            SparseRow entries = new SparseRow();
            IntStream.of(row).forEach(column -> entries.add(column, 1));
            sparsity.add(entries);
        }
        SparseShape shape = sparsity.plan(entries -> Double.POSITIVE_INFINITY).orElseThrow();
        flat = new double[shape.length()];
        columns = new DMatrixSparseCSC(size, size);
        for (int[] row : rows) {
            int[] numbers = IntStream.of(row).map(shape::number).sorted().toArray();
            for (int a = 0; a < numbers.length; a++) {
                for (int b = 0; b <= a; b++) {
                    int place = shape.index(numbers[a], numbers[b]);
                    flat[place] += a == b ? 2 : 1;
                    columns.set(numbers[b], numbers[a], flat[place]);
                }
            }
        }
        own = shape.newFactorisation();
        library.decompose(columns);
        library.setStructureLocked(true);
    }

    /** Ten by ten B-splines. */
    private static List<int[]> surface() {
        return IntStream.range(0, 49)
                .mapToObj(cell -> IntStream.range(0, 16)
                        .map(i -> 10 * (cell / 7 + i / 4) + cell % 7 + i % 4)
                        .toArray())
                .toList();
    }

    /** A hundred curves of 6 coefficients, beside a common one of 20. */
    private static List<int[]> curves() {
        List<int[]> rows = new ArrayList<>();
        for (int first = 20; first < 620; first += 6) {
            rows.add(IntStream.concat(IntStream.range(0, 20), IntStream.range(first, first + 6))
                    .toArray());
        }
        return rows;
    }

    @Benchmark
    public double used() {
        own.factorise(flat);
        return own.logDeterminant();
    }

    @Benchmark
    public boolean ejml() {
        return library.decompose(columns);
    }
}
