package gsbps.bench;

import gsbps.math.BorderedBand;
import gsbps.math.Factorisation;
import gsbps.testing.Bordered;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The factorisation of a band with two dense rows, beside EJML's dense one. */
public class Cholesky extends Timed {
    @Param({"20", "100"})
    public int band;

    private final CholeskyDecompositionInner_DDRM dense = new CholeskyDecompositionInner_DDRM(true);
    private Bordered matrix;
    private Factorisation bordered;
    private DMatrixRMaj work;

    @Setup
    public void build() {
        BorderedBand shape = new BorderedBand(band, 2);
        matrix = Bordered.random(shape, Bordered.pattern(band, 2), new Random(1));
        bordered = shape.newFactorisation();
        work = matrix.dense().copy();
    }

    @Benchmark
    public double used() {
        bordered.factorise(matrix.flat());
        return bordered.logDeterminant();
    }

    @Benchmark
    public boolean ejml() {
        work.setTo(matrix.dense());
        return dense.decompose(work);
    }
}
