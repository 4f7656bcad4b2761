package gsbps.shape;

import gsbps.math.Kernels;
import gsbps.math.RandomStream;
import gsbps.posterior.Posterior;
import gsbps.posterior.State;
import gsbps.posterior.Trajectory;
import java.util.Arrays;

/** Paths of a shaped term's latent differences: a {@link CellFlow}, with kicks from what its likeness misses. */
public final class ShapeTrajectory implements Trajectory {
    private static final int MOST_HALVINGS = 20;

    private final ShapeReference reference;
    private final Posterior posterior;
    private final State state;
    private final State candidate;
    private final State ghost;
    private final CellFlow flow;
    private final int size;
    private final double[] momentum;
    private final double[] force;
    private double spring;

    /** Takes a likeness, which must have been set before the first path. */
    public ShapeTrajectory(ShapeReference reference) {
        this.reference = reference;
        posterior = reference.posterior;
        state = reference.state;
        candidate = state.newCandidate();
        ghost = state.newCandidate();
        flow = new CellFlow(reference);
        size = reference.size;
        momentum = new double[size];
        force = new double[size];
    }

    @Override
    public void drawMomentum(RandomStream random) {
        prepare();
        for (int j = 0; j < size; j++) {
            momentum[j] = random.normal();
        }
    }

    private void prepare() {
        reference.catchUp();
        reference.penalty(state.hyper, flow.penalty);
        // Data that contradict the shape press the curve far closer to flat than their curvature tells. A path
        // would bounce there without end, so the likeness has a spring of that width, which the kicks take back.
        spring = 1 / (reference.typicalRise * reference.typicalRise);
    }

    /** Lets the state fall from rest to a higher density, as a step of Newton's method does; this is no exact move. */
    public void descend() {
        prepare();
        Arrays.fill(momentum, 0);
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            if (setOut(1, Math.scalb(Math.PI / 2, -halvings)) > Double.NEGATIVE_INFINITY
                    && candidate.logDensity > state.logDensity) {
                accept();
                return;
            }
        }
    }

    @Override
    public double setOut(int steps, double turn) {
        reference.locate(state, flow.position);
        flow.enter(spring);
        System.arraycopy(momentum, 0, flow.velocity, 0, size);
        flow.cell.factor.root.solveTransposed(flow.velocity);
        return travel(state, candidate, steps, turn);
    }

    @Override
    public double turnBack(int steps, double turn) {
        for (int j = 0; j < size; j++) {
            flow.velocity[j] = -flow.velocity[j];
        }
        return travel(candidate, ghost, steps, turn);
    }

    @Override
    public void accept() {
        state.adopt(candidate);
    }

    private double travel(State from, State to, int steps, double turn) {
        double halfKick = Math.tan(turn / steps / 2);
        flow.forget();
        double before = from.logDensity + flow.logWeight();
        to.hyper.copy(from.hyper);
        boolean sound = kick(from, halfKick);
        for (int step = 1; step <= steps && sound; step++) {
            sound = flow.turn(halfKick) && visit(to, step == steps) && kick(to, step < steps ? 2 * halfKick : halfKick);
        }
        return sound ? to.logDensity + flow.logWeight() - before : Double.NEGATIVE_INFINITY;
    }

    private boolean visit(State at, boolean isLast) {
        reference.place(flow.position, at);
        if (isLast) {
            return posterior.evaluateIfAllowed(at) > Double.NEGATIVE_INFINITY;
        }
        posterior.differentiate(at);
        return true;
    }

    /** Returns false if the gradient overflowed. */
    private boolean kick(State at, double duration) {
        reference.remainder(at, flow.position, flow.penalty, force);
        Kernels.addScaled(spring, flow.position, force, reference.shape.signed);
        flow.cell.factor.solve(force);
        Kernels.addScaled(duration, force, flow.velocity, size);
        return Kernels.sumOfSquares(flow.velocity, size) < Posterior.DIVERGENCE;
    }
}
