package gsbps.bench;

import gsbps.math.Factorisation;
import gsbps.math.SparseShape;
import gsbps.testing.Bordered;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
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
        SparseShape shape = Bordered.sparseShape(size, rows);
        Bordered matrix = Bordered.random(shape, rows, new Random(1));
        flat = matrix.flat();
        columns = DConvertMatrixStruct.convert(matrix.dense(), (DMatrixSparseCSC) null, 0);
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
