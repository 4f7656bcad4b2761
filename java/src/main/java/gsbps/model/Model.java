package gsbps.model;

import gsbps.family.Parameter;
import gsbps.math.Require;
import gsbps.term.Precision;
import gsbps.term.Prior;
import gsbps.term.Root;
import gsbps.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A likelihood and the priors of its predictors' terms, which are numbered in one sequence. It is immutable. */
public final class Model {
    private static final int FEWEST_LOCAL_TERMS = 15;

    /** A local term has a dense factor, and enters at most this share of the rows. */
    private static final int LARGEST_LOCAL_TERM = 40;

    private static final double LOCAL_SHARE = 0.2;

    public final Likelihood likelihood;
    public final Prior prior;
    public final DrawLayout layout;
    public final Levels levels;

    private final List<Term> terms = new ArrayList<>();
    private final List<Parameter> hyperparameters = new ArrayList<>();
    private final Root[][] roots;

    /** Creates the model. */
    public Model(Likelihood likelihood, Prior prior) {
        this.likelihood = likelihood;
        this.prior = prior;
        for (DesignMatrix design : likelihood.designs()) {
            terms.addAll(design.terms);
        }
        roots = new Root[terms.size()][];
        for (int term = 0; term < roots.length; term++) {
            Precision precision = terms.get(term).precision();
            roots[term] = precision.roots().toArray(new Root[0]);
            hyperparameters.addAll(Collections.nCopies(precision.lambdas(), prior.lambda()));
            hyperparameters.addAll(precision.parameters());
        }
        hyperparameters.addAll(likelihood.parameters());
        layout = new DrawLayout(terms, likelihood.parameters().size());
        Require.atLeast("The number of coefficients", layout.coefficients(), 1);
        levels = new Levels(likelihood, layout);
    }

    /** Returns the number of terms, the linear ones included. */
    public int termCount() {
        return roots.length;
    }

    /** Returns a term. */
    public Term term(int term) {
        return terms.get(term);
    }

    /** Returns the numbers of the terms that have a shape. */
    public int[] shapedTerms() {
        return IntStream.range(0, termCount())
                .filter(term -> term(term).shape().isPresent())
                .toArray();
    }

    /**
     * Returns the small plain terms that each enter few rows, such as the curves of a factor's levels; or none, unless
     * there are so many that it would be slow to treat each as the whole model's concern.
     */
    public int[] localTerms() {
        int[] local = IntStream.range(0, termCount()).filter(this::isLocal).toArray();
        return local.length < FEWEST_LOCAL_TERMS ? new int[0] : local;
    }

    private boolean isLocal(int term) {
        Precision precision = term(term).precision();
        boolean isPlain = precision.lambdas() == 1
                && layout.hyperparametersOf(term) == 1
                && precision.localWeights() == 0
                && !precision.weighsRows()
                && term(term).shape().isEmpty();
        return isPlain
                && !likelihood.mixesRows()
                && layout.size(term) <= LARGEST_LOCAL_TERM
                && likelihood.designs().stream()
                        .allMatch(design -> design.rowsOf(term).length <= LOCAL_SHARE * design.rows());
    }

    /** Returns the roots of a term's precision, which must not be changed. */
    public Root[] roots(int term) {
        return roots[term];
    }

    /** Returns a hyperparameter's limits and prior. */
    public Parameter hyperparameter(int which) {
        return hyperparameters.get(which);
    }

    /** Returns the number of directions that a lambda penalises. */
    public int rank(int which) {
        return term(layout.owner(which)).precision().rank(layout.withinOwner(which));
    }

    /** Returns whether a hyperparameter is a lambda with a gamma conditional. */
    public boolean isConjugate(int which) {
        return layout.isLambda(which) && term(layout.owner(which)).precision().isConjugate(layout.withinOwner(which));
    }

    /** Returns whether a hyperparameter is a lambda with local weights. */
    public boolean isAdaptive(int which) {
        return layout.isLambda(which) && term(layout.owner(which)).precision().localWeights() > 0;
    }

    /** Returns whether some term has local weights. */
    public boolean isAdaptive() {
        boolean found = false;
        for (Term term : terms) {
            found |= term.precision().localWeights() > 0;
        }
        return found;
    }

    /** Returns whether two terms enter a common observation. */
    public boolean overlap(int term, int other) {
        boolean found = likelihood.mixesRows();
        for (DesignMatrix design : likelihood.designs()) {
            found |= design.overlap(term, other);
        }
        return found;
    }

    /** Returns the number of rows in all designs. */
    public int rows() {
        int rows = 0;
        for (DesignMatrix design : likelihood.designs()) {
            rows += design.rows();
        }
        return rows;
    }
}
