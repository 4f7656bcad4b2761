package gsbps.likelihood;

import gsbps.family.RowBuffer;
import gsbps.math.SparseMatrix;
import gsbps.model.DesignMatrix;
import gsbps.model.Likelihood;

/** Conditionals of a {@link DistributionalLikelihood}. A coefficient touches only the rows under it. */
final class DistributionalConditionals implements Likelihood.Conditionals {
    private static final int CHUNK = RowBuffer.CAPACITY;

    private final DesignMatrix[] designs;
    private final DistributionalRows rows;

    /** By predictor and row. */
    private final double[][] values;

    private double[] parameters = new double[0];
    private int column;
    private int owner;

    DistributionalConditionals(DesignMatrix[] designs, DistributionalRows rows) {
        this.designs = designs;
        this.rows = rows;
        values = new double[designs.length][designs[0].rows()];
    }

    @Override
    public void moveTo(double[] theta) {
        for (int predictor = 0; predictor < designs.length; predictor++) {
            designs[predictor].predictAll(theta, values[predictor], rows.values[0]);
        }
    }

    @Override
    public double given(double[] constants) {
        double sum = 0;
        for (int first = 0; first < values[0].length; first += CHUNK) {
            int count = Math.min(CHUNK, values[0].length - first);
            for (int i = 0; i < count; i++) {
                rows.numbers[i] = first + i;
            }
            gather(count, constants);
            sum += rows.value();
        }
        return sum;
    }

    @Override
    public void select(int coefficient, double[] constants) {
        column = coefficient;
        parameters = constants;
        owner = designs.length - 1;
        while (designs[owner].firstCoefficient() > coefficient) {
            owner--;
        }
    }

    @Override
    public double at(double step) {
        SparseMatrix columns = designs[owner].columns;
        double sum = 0;
        for (int start = columns.starts[column]; start < columns.starts[column + 1]; start += CHUNK) {
            int count = Math.min(CHUNK, columns.starts[column + 1] - start);
            System.arraycopy(columns.columns, start, rows.numbers, 0, count);
            gather(count, parameters);
            for (int i = 0; i < count; i++) {
                rows.values[owner][i] += step * columns.values[start + i];
            }
            sum += rows.value();
        }
        return sum;
    }

    private void gather(int count, double[] constants) {
        rows.load(count, constants);
        for (int predictor = 0; predictor < values.length; predictor++) {
            for (int i = 0; i < count; i++) {
                rows.values[predictor][i] = values[predictor][rows.numbers[i]];
            }
        }
    }

    @Override
    public void take(double step) {
        designs[owner].columns.addTo(column, step, values[owner], 0);
    }
}
