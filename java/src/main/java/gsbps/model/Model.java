package gsbps.model;

import gsbps.family.Family;
import gsbps.family.Normaliser;
import gsbps.family.Parameter;
import gsbps.family.Rows;
import gsbps.math.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A family, a list of terms and their data. Term 0 holds the unpenalised columns; each later term
 * has its own lambda.
 *
 * <p>A draw lists the coefficients, term by term; then for each penalised term lambda, delta and
 * any local weights; then the family's parameters.
 */
public final class Model {
    /** The number of the term that holds the unpenalised columns. */
    public static final int LINEAR = 0;

    private final Family family;
    private final Prior prior;
    private final List<Parameter> parameters;
    private final Normaliser normaliser;
    private final List<Term> terms;
    private final int[] firsts;
    private final int rows;
    private final Slab[] slabs;
    private final BitSet[] footprints;
    private double largestCount;
    private double typicalEta;

    /** Builds a model from its data, its unpenalised columns and its penalised terms. */
    public Model(Observations data, List<double[]> columns, List<Term> penalised, Prior prior) {
        family = data.family;
        this.prior = prior;
        parameters = family.parameters(prior.rhoShape(), prior.rhoRate());
        terms = new ArrayList<>(penalised);
        terms.add(LINEAR, new LinearTerm(columns, prior.tau()));
        firsts = new int[terms.size() + 1];
        for (int term = 0; term < terms.size(); term++) {
            firsts[term + 1] = firsts[term] + terms.get(term).penalty().size();
        }
        Require.atLeast("The number of coefficients", firsts[terms.size()], 1);
        int[] informative = data.informativeRows();
        normaliser =
                family.normaliser(Slab.select(data.response, informative), Slab.selectOr(data.weights, informative, 1));
        PooledRows pooled = new PooledRows(data, informative, covariates(data));
        rows = pooled.count;
        slabs = new Slab[(rows + Rows.CAPACITY - 1) / Rows.CAPACITY];
        for (int i = 0; i < slabs.length; i++) {
            int from = i * Rows.CAPACITY;
            slabs[i] = new Slab(pooled, from, Math.min(rows, from + Rows.CAPACITY), data.offset, terms, firsts);
        }
        footprints = new BitSet[terms.size()];
        survey(pooled);
    }

    private List<double[]> covariates(Observations data) {
        List<double[]> covariates = new ArrayList<>();
        for (Term term : terms) {
            covariates.addAll(term.covariates());
        }
        if (data.offset.length > 0) {
            covariates.add(data.offset);
        }
        for (double[] covariate : covariates) {
            Require.length("each covariate", covariate.length, data.rows());
        }
        return covariates;
    }

    private void survey(PooledRows pooled) {
        for (int term = 0; term < footprints.length; term++) {
            footprints[term] = new BitSet(rows);
            for (int row = 0; row < rows; row++) {
                footprints[term].set(row, terms.get(term).touches(pooled.sources[row]));
            }
        }
        for (int row = 0; row < rows; row++) {
            double y = pooled.response[row];
            largestCount = Math.max(largestCount, Rows.countOf(y, pooled.weights[row]));
            typicalEta += family.start(y, pooled.weights[row]) / rows;
        }
    }

    /** Returns the family. */
    public Family family() {
        return family;
    }

    /** Returns the constants of the priors. */
    public Prior prior() {
        return prior;
    }

    /** Returns the family's parameters. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** Returns the part of the log likelihood that depends on the family's parameters alone. */
    public double normaliser(double[] values) {
        return normaliser.at(values);
    }

    /** Returns how the data's curvature varies with the family's parameters, up to a factor. */
    public double information(double[] values) {
        return family.information(typicalEta, values);
    }

    /** Returns the number of terms, the linear one included. */
    public int termCount() {
        return terms.size();
    }

    /** Returns a term. */
    public Term term(int term) {
        return terms.get(term);
    }

    /** Returns the place of a term's first coefficient. */
    public int first(int term) {
        return firsts[term];
    }

    /** Returns the number of a term's coefficients. */
    public int size(int term) {
        return firsts[term + 1] - firsts[term];
    }

    /** Returns the number of a term's coefficients that are free to vary. */
    public int dimension(int term) {
        return size(term) - (terms.get(term).isCentred() ? 1 : 0);
    }

    /** Returns the number of directions that a term's lambda scales: twice its power in their prior. */
    public int rank(int term) {
        return terms.get(term).penalty().rank(dimension(term));
    }

    /** Returns the number of all coefficients. */
    public int coefficients() {
        return firsts[terms.size()];
    }

    /** Returns the number of values in a draw. */
    public int drawLength() {
        int length = coefficients() + parameters.size();
        for (Term term : terms.subList(1, terms.size())) {
            length += 2 + (term.penalty().isAdaptive() ? term.penalty().differences() : 0);
        }
        return length;
    }

    /** Returns whether some term has local weights. */
    public boolean isAdaptive() {
        boolean found = false;
        for (Term term : terms) {
            found |= term.penalty().isAdaptive();
        }
        return found;
    }

    /** Returns whether two terms enter a common row. */
    public boolean overlap(int term, int other) {
        return footprints[term].intersects(footprints[other]);
    }

    /** Returns the number of rows, after pooling. */
    public int rows() {
        return rows;
    }

    /** Returns how many entries of the design can differ from 0. */
    public long entries() {
        long entries = 0;
        for (int term = 0; term < footprints.length; term++) {
            entries += (long) footprints[term].cardinality() * terms.get(term).entriesPerRow();
        }
        return entries;
    }

    /** Returns the rows, slab by slab. */
    public List<Slab> slabs() {
        return Arrays.asList(slabs.clone());
    }

    /** Returns room for one row of the whole design, or of a penalty, on any coordinates. */
    public SparseRow newRow() {
        int entries = Basis.SPAN;
        for (Term term : terms) {
            entries += term.entriesPerRow();
        }
        return new SparseRow(2 * entries);
    }

    /** Returns a workspace for evaluating the family on these data. */
    public Rows newWorkspace() {
        return new Rows(largestCount);
    }
}
