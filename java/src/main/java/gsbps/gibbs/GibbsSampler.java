package gsbps.gibbs;

import gsbps.math.Cancellation;
import gsbps.math.RandomStream;
import gsbps.model.Likelihood;
import gsbps.model.Model;
import gsbps.posterior.Posterior;
import gsbps.posterior.Sampler;
import gsbps.posterior.State;
import gsbps.shape.ShapeSweep;
import gsbps.univariate.UnivariateSampler;
import java.util.Arrays;

/**
 * GSBPS, the algorithm in section 3.3 of Gressani and Eilers, "Gibbs sampling for Bayesian P-splines". The
 * comments in this package give the numbers of its steps. Step 1 makes the state that this class is given;
 * steps 2 and 21 to 23 are the caller's loop over {@link #iterate} and {@link #report}.
 *
 * <p>The paper has one smooth. With more terms, each step is made for every term in turn. A lambda that has
 * no gamma conditional joins the unknowns of step 15. A term with a shape makes a {@link ShapeSweep} instead.
 */
public final class GibbsSampler extends Sampler {
    /** A first guess of a conditional's width, in standard deviations of its prior, which are too wide. */
    private static final double PRIOR_WIDTHS = 2;

    private final Model model;
    private final RandomStream random;
    private final ConjugateSteps conjugate;
    private final Likelihood.Conditionals data;
    private final CoefficientConditional coefficient;
    private final HyperparameterConditional hyperparameter;
    private final AdaptiveRejectionSampler rejection;
    private final UnivariateSampler general;

    /** By term, its share of a sweep. */
    private final Runnable[] sweeps;

    /** Creates the sampler as published. */
    public GibbsSampler(Posterior posterior, State state, Control control, RandomStream random) {
        this(posterior, state, control, control.newGriddySampler(), random);
    }

    /** Creates it with another sampler in place of Griddy-Gibbs, which only approximates. */
    public GibbsSampler(
            Posterior posterior, State state, Control control, UnivariateSampler general, RandomStream random) {
        super(posterior, state);
        this.general = general;
        this.random = random;
        model = posterior.model;
        conjugate = new ConjugateSteps(state, random);
        data = posterior.data.newConditionals();
        coefficient = new CoefficientConditional(state, data);
        hyperparameter = new HyperparameterConditional(state, data);
        rejection = control.newRejectionSampler();
        sweeps = new Runnable[model.termCount()];
        Arrays.setAll(sweeps, term -> () -> sweepCoefficients(term));
        for (int term : posterior.shapes.terms) {
            ShapeSweep shaped = new ShapeSweep(term, posterior, state, random);
            sweeps[term] = () -> {
                shaped.sweep();
                conjugate.renewDelta(model.layout.firstHyperparameter(term));
                catchUp();
            };
        }
    }

    /** The state's log density and gradient are out of date after this, or after any of its parts. */
    @Override
    public void iterate(int iteration) {
        drawConjugates(); // Steps 3 to 5
        sweep(); // Steps 6 to 20
    }

    /** Draws each delta, and then each lambda. */
    public void drawConjugates() {
        drawDeltas(); // Step 3
        conjugate.drawLambdas(); // Step 4; both write to the state, which is step 5
    }

    /** Draws each delta given its lambda. */
    public void drawDeltas() {
        conjugate.drawDeltas();
    }

    /** Step 6: every other unknown in turn, the coefficients first. */
    public void sweep() {
        catchUp();
        for (Runnable term : sweeps) {
            term.run();
        }
        drawOtherHyperparameters();
    }

    private void sweepCoefficients(int term) {
        coefficient.turnTo(term);
        for (int j = 0; j < model.layout.size(term); j++) {
            Cancellation.check();
            coefficient.select(j);
            coefficient.take(drawStep()); // Steps 14 and 19
        }
    }

    private void catchUp() {
        data.moveTo(posterior.shapes.curves(state.theta));
    }

    /** The end of a sweep alone: the hyperparameters that are not conjugate. */
    public void sweepHyperparameters() {
        catchUp();
        drawOtherHyperparameters();
    }

    private double drawStep() {
        if (model.likelihood.isLogConcave()) { // Step 7
            return rejection.sample(coefficient, 0, random); // Steps 8 to 13
        }
        double width = PRIOR_WIDTHS / Math.sqrt(coefficient.leastCurvature()); // Step 15
        return general.step(coefficient, 0, width, random); // Steps 16 to 18
    }

    /** Step 15: none of these is known to have a log-concave conditional. */
    private void drawOtherHyperparameters() {
        for (int which = 0; which < model.layout.hyperparameters(); which++) {
            if (!model.isConjugate(which)) {
                hyperparameter.select(which);
                double value = general.step(hyperparameter, state.hyper.free[which], 1, random); // Steps 16 to 18
                state.hyper.set(which, value); // Step 19
                conjugate.renewDelta(which);
            }
        }
    }

    @Override
    public void report(double[] draw) {
        posterior.evaluate(state);
        super.report(draw);
    }
}
