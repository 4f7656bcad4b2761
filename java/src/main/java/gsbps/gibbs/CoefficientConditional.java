package gsbps.gibbs;

import gsbps.math.Kernels;
import gsbps.model.Levels;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.State;
import gsbps.term.DataColumns;
import gsbps.term.Root;
import java.util.Arrays;

/**
 * The log posterior as a function of a step in one coefficient: the Gaussian conditional prior of the paper's
 * Proposition 1, and the likelihood. It is concave if the likelihood is, which is Proposition 2.
 *
 * <p>One departure: a coefficient of a centred smooth cannot move alone. Its step is balanced by lowering all
 * of the smooth's coefficients and raising those that carry its level. Together these change no row, so only
 * the rows under one B-spline are touched, as in the paper.
 */
final class CoefficientConditional implements ConcaveLogDensity {
    private final Model model;
    private final State state;
    private final Likelihood.Conditionals data;
    private final double[] ones;

    /** For a centred term with the precision Q: minus Q 1, 1' Q 1, and the sum of its centring. */
    private final double[] levelGradient;

    private double levelPrecision;
    private double centringSum;

    private int term;
    private int first;
    private int selected;

    /** The share of a step by which all of the term's coefficients are lowered. */
    private double share;

    private double priorPrecision;
    private double priorSlope;
    private double step;

    CoefficientConditional(State state, Likelihood.Conditionals data) {
        this.state = state;
        this.data = data;
        model = state.model;
        ones = DataColumns.filled(state.theta.length, 1);
        levelGradient = new double[ones.length];
    }

    /** Turns to a term, whose hyperparameters must then stay as they are. */
    void turnTo(int newTerm) {
        term = newTerm;
        first = model.layout.first(term);
        double[] centring = model.term(term).centring();
        if (centring.length > 0) {
            centringSum = Kernels.sum(centring, 0, centring.length);
            Arrays.fill(levelGradient, first, first + centring.length, 0);
            levelPrecision = state.penalty(term, ones, levelGradient);
        }
    }

    /** Turns to one of that term's coefficients. */
    void select(int coefficient) {
        selected = first + coefficient;
        priorPrecision = diagonal(term, coefficient);
        priorSlope = -product(term, coefficient);
        double[] centring = model.term(term).centring();
        share = centring.length == 0 ? 0 : centring[coefficient] / centringSum;
        if (share > 0) {
            addCostOfBalancing(centring.length);
        }
        data.select(selected, state.hyper.parameters());
    }

    private void addCostOfBalancing(int size) {
        priorPrecision += share * (share * levelPrecision + 2 * levelGradient[selected]);
        priorSlope -= share * Kernels.dot(levelGradient, first, state.theta, first, size);
        Levels.Carrier carrier = model.levels.carrier(term);
        for (int j = 0; j < carrier.amounts.length; j++) {
            int coefficient = carrier.first + j - model.layout.first(carrier.term);
            double amount = share * carrier.amounts[j];
            priorPrecision += amount * amount * diagonal(carrier.term, coefficient);
            priorSlope -= amount * product(carrier.term, coefficient);
        }
    }

    /** Returns a diagonal entry of a term's precision: lambda z in Proposition 1. */
    private double diagonal(int owner, int coefficient) {
        Root[] roots = model.roots(owner);
        double sum = 0;
        for (int root = 0; root < roots.length; root++) {
            sum += state.hyper.weights(owner)[root] * roots[root].diagonal(coefficient, state.omega(owner, root));
        }
        return sum;
    }

    /** Returns an element of a term's precision times theta: lambda (z theta - psi) in Proposition 1. */
    private double product(int owner, int coefficient) {
        Root[] roots = model.roots(owner);
        double sum = 0;
        for (int root = 0; root < roots.length; root++) {
            sum += state.hyper.weights(owner)[root]
                    * roots[root].product(
                            coefficient, state.theta, model.layout.first(owner), state.omega(owner, root));
        }
        return sum;
    }

    /** Makes a step. */
    void take(double x) {
        state.theta[selected] += x;
        data.take(x);
        if (share > 0) {
            model.levels.pass(term, share * x, state.theta);
        }
    }

    @Override
    public double at(double x) {
        step = x;
        return x * (priorSlope - priorPrecision * x / 2) + data.at(x);
    }

    @Override
    public double slope() {
        return priorSlope - priorPrecision * step + data.slope();
    }

    @Override
    public double curvature() {
        return priorPrecision + data.curvature();
    }

    @Override
    public double leastCurvature() {
        return priorPrecision;
    }
}
