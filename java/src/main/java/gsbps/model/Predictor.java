package gsbps.model;

import gsbps.input.Implementations;
import gsbps.input.Inputs;
import gsbps.math.Require;
import gsbps.term.LinearTerm;
import gsbps.term.Prior;
import gsbps.term.Term;
import java.util.ArrayList;
import java.util.List;

/** An offset and terms, whose sum predicts one parameter of the response. The first term holds the linear columns. */
public final class Predictor {
    final double[] offset;
    private final List<Term> terms = new ArrayList<>();
    private final int rows;

    /** Creates a predictor; its offset and either list may be empty. */
    public Predictor(double[] offset, List<double[]> columns, List<Term> penalised, Prior prior) {
        this.offset = Require.finite("The offset", offset);
        terms.add(new LinearTerm(columns, prior.tau()));
        terms.addAll(penalised);
        List<double[]> covariates = covariates();
        rows = covariates.isEmpty() ? 0 : covariates.get(0).length;
        requireRows(rows);
    }

    /**
     * Reads an {@code offset}, linear {@code columns} and {@code terms}, each of which names its {@code type}. Two
     * values in {@code tau}, for the columns and for the terms, replace the prior's.
     */
    public static Predictor of(Inputs inputs, Prior shared) {
        double[] tau = inputs.array("tau").length > 0 ? inputs.array("tau") : new double[] {shared.tau(), shared.tau()};
        Require.length("a predictor's tau", tau.length, 2);
        Prior prior = shared.withTau(tau[1]);
        List<Term> penalised = new ArrayList<>();
        for (Inputs term : inputs.parts("terms")) {
            penalised.add(
                    Implementations.create(Term.class, Term.class.getPackageName(), term.text("type"), term, prior));
        }
        return new Predictor(inputs.array("offset"), inputs.arrays("columns"), penalised, shared.withTau(tau[0]));
    }

    /** Returns the number of rows of data, or 0 if it has no covariates. */
    public int rows() {
        return rows;
    }

    /** Returns the terms. */
    public List<Term> terms() {
        return List.copyOf(terms);
    }

    /** Returns the columns of data that determine the predictor in a row. */
    public List<double[]> covariates() {
        List<double[]> covariates = new ArrayList<>();
        for (Term term : terms) {
            covariates.addAll(term.covariates());
        }
        if (offset.length > 0) {
            covariates.add(offset);
        }
        return covariates;
    }

    /** Throws unless every covariate has a number of rows. */
    public void requireRows(int expected) {
        for (double[] covariate : covariates()) {
            Require.length("each covariate", covariate.length, expected);
        }
    }
}
