package gsbps.model;

import gsbps.term.Precision;
import gsbps.term.Term;
import java.util.List;

/**
 * Where each unknown stands in a draw and in a saved position. Saved fits pin both orders.
 *
 * <p>A draw lists the coefficients, term by term. Then come, for each term, each lambda with its delta, its
 * other hyperparameters and its local weights; and last the likelihood's parameters.
 *
 * <p>A position lists the coefficients; the hyperparameters on their sampling scales, which is the order in
 * which they are numbered; and each term's factors of local weights, layer by layer. A hyperparameter's owner
 * is its term, or {@link #likelihood}.
 */
public final class DrawLayout {
    private final int[] firstCoefficients;
    private final int[] firstHyperparameters;
    private final int[] lambdaCounts;
    private final int[] localWeightPlaces;
    private final int[] savedFactors;
    private final int[] owners;
    private final int[] places;
    private final int drawLength;

    DrawLayout(List<Term> terms, int likelihoodParameters) {
        int count = terms.size();
        firstCoefficients = new int[count + 1];
        firstHyperparameters = new int[count + 2];
        lambdaCounts = new int[count + 1];
        for (int term = 0; term < count; term++) {
            Precision precision = terms.get(term).precision();
            lambdaCounts[term] = precision.lambdas();
            firstCoefficients[term + 1] = firstCoefficients[term] + precision.size();
            firstHyperparameters[term + 1] = firstHyperparameters[term]
                    + precision.lambdas()
                    + precision.parameters().size();
        }
        firstHyperparameters[count + 1] = firstHyperparameters[count] + likelihoodParameters;
        owners = new int[firstHyperparameters[count + 1]];
        places = new int[owners.length];
        localWeightPlaces = new int[count];
        savedFactors = new int[count + 1];
        savedFactors[0] = coefficients() + owners.length;
        int next = coefficients();
        for (int owner = 0; owner <= count; owner++) {
            for (int which = firstHyperparameters[owner]; which < firstHyperparameters[owner + 1]; which++) {
                owners[which] = owner;
                places[which] = next;
                next += isLambda(which) ? 2 : 1;
            }
            if (owner < count) {
                Precision precision = terms.get(owner).precision();
                localWeightPlaces[owner] = next;
                next += precision.localWeights();
                savedFactors[owner + 1] =
                        savedFactors[owner] + precision.adaptation().allFactors(precision.localWeights());
            }
        }
        drawLength = next;
    }

    /** Returns the place of a term's first coefficient; the next term's is its end. */
    public int first(int term) {
        return firstCoefficients[term];
    }

    /** Returns the number of a term's coefficients. */
    public int size(int term) {
        return first(term + 1) - first(term);
    }

    /** Returns the number of all coefficients. */
    public int coefficients() {
        return firstCoefficients[likelihood()];
    }

    /** Returns the owner of the likelihood's parameters, which comes after the terms. */
    public int likelihood() {
        return firstCoefficients.length - 1;
    }

    /** Returns the number of all hyperparameters. Deltas and local weights do not count. */
    public int hyperparameters() {
        return owners.length;
    }

    /** Returns the number of an owner's first hyperparameter; the next owner's is its end. */
    public int firstHyperparameter(int owner) {
        return firstHyperparameters[owner];
    }

    /** Returns how many hyperparameters an owner has. */
    public int hyperparametersOf(int owner) {
        return firstHyperparameters[owner + 1] - firstHyperparameters[owner];
    }

    /** Returns a hyperparameter's owner. */
    public int owner(int which) {
        return owners[which];
    }

    /** Returns a hyperparameter's number among its owner's. */
    public int withinOwner(int which) {
        return which - firstHyperparameters[owners[which]];
    }

    /** Returns whether a hyperparameter is a lambda. */
    public boolean isLambda(int which) {
        return withinOwner(which) < lambdaCounts[owners[which]];
    }

    /** Returns a hyperparameter's place in a draw. A lambda's delta follows it. */
    public int place(int which) {
        return places[which];
    }

    /** Returns the place of a term's first local weight in a draw. */
    public int placeOfLocalWeights(int term) {
        return localWeightPlaces[term];
    }

    /** Returns the number of values in a draw. */
    public int drawLength() {
        return drawLength;
    }

    /** Returns a hyperparameter's place in a position. */
    public int saved(int which) {
        return coefficients() + which;
    }

    /** Returns the place of a term's first factor in a position. */
    public int savedFactors(int term) {
        return savedFactors[term];
    }

    /** Returns the number of values in a position. */
    public int savedLength() {
        return savedFactors[likelihood()];
    }
}
