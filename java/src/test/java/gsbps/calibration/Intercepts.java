package gsbps.calibration;

import gsbps.term.Term;
import gsbps.testing.Spec;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.RandomGenerator;

/** Random intercepts, from each row's group and the number of groups. */
record Intercepts(int[] levels, int groups) implements Effect {
    /** Deals the pairs of twin rows out to the first few groups; any others have no data. */
    static Intercepts dealt(int observed, int groups) {
        return new Intercepts(
                IntStream.range(0, Scenario.ROWS).map(row -> row / 2 % observed).toArray(), groups);
    }

    @Override
    public RealMatrix design() {
        RealMatrix design = MatrixUtils.createRealMatrix(levels.length, groups);
        for (int row = 0; row < levels.length; row++) {
            design.setEntry(row, levels[row], 1);
        }
        return design;
    }

    @Override
    public int weightCount() {
        return 0;
    }

    @Override
    public Values draw(RandomGenerator random) {
        double delta = Priors.delta(random);
        double lambda = Priors.lambda(random, delta);
        double[] theta = DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(lambda))
                .limit(groups)
                .toArray();
        return new Values(theta, lambda, delta, new double[0]);
    }

    @Override
    public Term term() {
        return Spec.groupTerm(levels, groups);
    }
}
