package gsbps.testing;

import gsbps.family.Family;
import gsbps.model.Adaptation;
import gsbps.model.Basis;
import gsbps.model.GroupTerm;
import gsbps.model.Model;
import gsbps.model.Observations;
import gsbps.model.Prior;
import gsbps.model.SmoothTerm;
import gsbps.model.Term;
import gsbps.sampler.Control;
import gsbps.sampler.Plan;
import java.util.List;
import java.util.Random;

/** Plans for tests that work below the bridge. */
public final class Plans {
    private static final int ROWS = 40;

    private Plans() {}

    /** An intercept, an adaptive smooth and random intercepts, on any responses that the family supports. */
    public static Plan additive(Family family, String sampler, int warmup) {
        Random random = new Random(1);
        double[] y = random.ints(0, 6)
                .asDoubleStream()
                .filter(family::supports)
                .limit(ROWS)
                .toArray();
        Prior prior = new Prior(0.5, 0.5, 1, 1, 1, 0, 1e-5);
        SmoothTerm.Smoothing smoothing = new SmoothTerm.Smoothing(2, prior, new Adaptation(6, 3));
        List<Term> terms = List.of(
                new SmoothTerm(Spec.positions(ROWS), Spec.NONE, new Basis(7, false), Spec.ones(7), smoothing),
                new GroupTerm(random.ints(ROWS, 0, 3).toArray(), 3));
        Observations data = new Observations(family, y, Spec.NONE, Spec.NONE);
        Model model = new Model(data, List.of(Spec.ones(ROWS)), terms, prior);
        return new Plan(model, sampler, Control.PUBLISHED, warmup);
    }
}
