package gsbps;

import gsbps.family.Parameter;
import gsbps.math.Kernels;
import gsbps.model.Model;
import gsbps.run.Batch;
import gsbps.run.Convergence;
import gsbps.term.Basis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Immutable draws from the posterior of a {@link PSpline}. Arrays hold one chain after another. */
public final class Draws {
    private final List<String> names = new ArrayList<>();
    private final Basis basis;
    private final Range range;
    private final double[][] columns;
    private final int length;

    Draws(Model model, Basis basis, Range range, List<Batch> batches, int chains) {
        this.basis = basis;
        this.range = range;
        for (int j = 1; j <= basis.size(); j++) {
            names.add("theta[" + j + "]");
        }
        names.addAll(List.of("lambda", "delta"));
        model.likelihood.parameters().stream().map(Parameter::name).forEach(names::add);
        length = batches.stream().mapToInt(Batch::length).sum();
        columns = new double[names.size()][Math.multiplyExact(length, chains)];
        int at = 0;
        for (int chain = 0; chain < chains; chain++) {
            for (Batch batch : batches) {
                for (int j = 0; j < columns.length; j++) {
                    System.arraycopy(batch.draws(chain), j * batch.length(), columns[j], at, batch.length());
                }
                at += batch.length();
            }
        }
    }

    /**
     * Lists the parameters.
     *
     * @return theta[1], theta[2] and so on, lambda, delta and, for the negative binomial, rho
     */
    public List<String> names() {
        return List.copyOf(names);
    }

    /**
     * Gives one parameter.
     *
     * @param name one of {@link #names}
     * @return its draws
     */
    public double[] parameter(String name) {
        if (!names.contains(name)) {
            throw new IllegalArgumentException("There is no parameter called " + name + ".");
        }
        return columns[names.indexOf(name)].clone();
    }

    /**
     * Gives the curve at one point, as a log mean or as log odds.
     *
     * @param x a value within the range of the data
     * @return its draws
     */
    public double[] linkAt(double x) {
        double position = range.position(x);
        double[] link = new double[columns[0].length];
        for (int lag = 0; lag < Basis.SPAN; lag++) {
            Kernels.addScaled(basis.value(position, lag), columns[basis.interval(position) + lag], link, link.length);
        }
        return link;
    }

    /**
     * Tells how much the draws of a parameter are worth. Below about 400, sample for longer.
     *
     * @param name one of {@link #names}
     * @return the smaller of the bulk and the tail effective sample size, or NaN for too few draws
     */
    public double effectiveSize(String name) {
        double[] draws = parameter(name);
        List<double[]> chains = new ArrayList<>();
        for (int from = 0; from < draws.length; from += length) {
            chains.add(Arrays.copyOfRange(draws, from, from + length));
        }
        Convergence convergence = Convergence.of(chains, length, 0);
        return Math.min(convergence.bulk(), convergence.tail());
    }
}
