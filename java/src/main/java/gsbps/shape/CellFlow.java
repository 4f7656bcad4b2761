package gsbps.shape;

import gsbps.math.Cancellation;
import gsbps.math.Kernels;
import gsbps.term.Shape;
import java.util.Arrays;

/**
 * Exact Hamiltonian motion in a {@link ShapeReference}. In each {@link Cell} the mass matrix is that cell's precision,
 * so position and velocity rotate about its mean at one speed, however much or little the data say.
 *
 * <p>Two cells agree within their common face, and differ in the standard deviation of the difference that changes
 * sign. So a crossing keeps the velocity within the face, and adds the log ratio of the deviations to the energy
 * across it. A path with too little energy is reflected, as it is at the prior's cut-off.
 */
final class CellFlow {
    /** A face is usually met once or twice. The way back meets as many, so giving up keeps a move exact. */
    private static final int MOST_MEETINGS_PER_FACE = 100;

    final double[] position;
    final double[] velocity;

    /** The prior precision, which the caller sets. */
    final double[][] penalty;

    Cell cell;

    private final Shape shape;
    private final int size;
    private final double[] normal;
    private final double[] response;
    private final double[] nextResponse;
    private Cell next;
    private double spring;

    /** Of the map from the first position and velocity to the present ones. */
    private double logJacobian;

    CellFlow(ShapeReference reference) {
        shape = reference.shape;
        size = reference.size;
        position = new double[size];
        velocity = new double[size];
        penalty = new double[size][size];
        normal = new double[size];
        response = new double[size];
        nextResponse = new double[size];
        cell = new Cell(reference);
        next = new Cell(reference);
    }

    /** Finds the cell of the position, with a precision added to each signed difference. */
    void enter(double newSpring) {
        spring = newSpring;
        for (int j = 0; j < size; j++) {
            cell.kept[j] = shape.keeps(j, position[j]);
        }
        cell.factorise(penalty, spring);
        cell.findMean();
    }

    /** Returns the log density of the velocity, plus a log Jacobian whose changes are those of the motion. */
    double logWeight() {
        System.arraycopy(velocity, 0, response, 0, size);
        return cell.factor.root.logDeterminant() - cell.energy(response) / 2 + logJacobian;
    }

    /** Starts the count of the Jacobian again, so that no result depends on earlier paths, even by rounding. */
    void forget() {
        logJacobian = 0;
    }

    /** Moves for an angle under pi, given as the tangent of its half; returns false if it gave up. */
    boolean turn(double halfTangent) {
        double left = halfTangent;
        for (int meetings = 0; meetings <= MOST_MEETINGS_PER_FACE * size; meetings++) {
            double cutOff = arrivalAtCutOff();
            double flight = Math.min(left, cutOff);
            int face = -1;
            for (int j = 0; j < shape.signed; j++) {
                double side = cell.kept[j] ? 1 : -1;
                double arrival = arrival(side * position[j], side * velocity[j], side * cell.mean[j]);
                if (arrival < flight) {
                    face = j;
                    flight = arrival;
                }
            }
            rotate(flight);
            if (face >= 0) {
                meet(face);
            } else if (cutOff < left) {
                reflectAtCutOff();
            } else {
                return true;
            }
            left = (left - flight) / (1 + left * flight);
        }
        return false;
    }

    /**
     * After an angle whose half has the tangent s, a linear function of the position is
     * (value + 2 speed s + (2 rest - value) s^2) / (1 + s^2). Returns the s at which it next falls through 0.
     */
    private static double arrival(double value, double speed, double rest) {
        double height = Math.max(0, value);
        double bend = 2 * rest - height;
        double discriminant = speed * speed - bend * height;
        if (!(discriminant > 0) || (speed >= 0 && bend >= 0)) {
            return Double.POSITIVE_INFINITY;
        }
        return speed < 0 ? height / (Math.sqrt(discriminant) - speed) : (speed + Math.sqrt(discriminant)) / -bend;
    }

    private double arrivalAtCutOff() {
        for (int j = 0; j < shape.signed; j++) {
            normal[j] = cell.kept[j] ? Shape.TOLERANCE : 1;
        }
        return arrival(across(position), across(velocity), across(cell.mean));
    }

    private double across(double[] x) {
        return Kernels.dot(normal, 0, x, 0, size);
    }

    private void rotate(double halfTangent) {
        double sine = 2 * halfTangent / (1 + halfTangent * halfTangent);
        for (int j = 0; j < size; j++) {
            double offset = position[j] - cell.mean[j];
            position[j] += sine * (velocity[j] - halfTangent * offset);
            velocity[j] -= sine * (offset + halfTangent * velocity[j]);
        }
    }

    private void reflectAtCutOff() {
        System.arraycopy(normal, 0, response, 0, size);
        cell.factor.solve(response);
        Kernels.addScaled(-2 * across(velocity) / across(response), response, velocity, size);
    }

    private void meet(int face) {
        Cancellation.check();
        position[face] = 0;
        System.arraycopy(cell.kept, 0, next.kept, 0, size);
        next.kept[face] = !cell.kept[face];
        next.factorise(penalty, spring);
        double variance = covariances(cell, face, response);
        double nextVariance = covariances(next, face, nextResponse);
        double speed = velocity[face];
        double logRatio = Math.log(nextVariance / variance);
        double twiceEnergy = speed * speed / variance + logRatio;
        if (twiceEnergy > 0) {
            Kernels.addScaled(-speed / variance, response, velocity, size);
            velocity[face] = 0;
            Kernels.addScaled(
                    Math.copySign(Math.sqrt(twiceEnergy / nextVariance), speed), nextResponse, velocity, size);
            logJacobian += logRatio;
            Cell old = cell;
            cell = next;
            next = old;
            cell.findMean();
        } else {
            Kernels.addScaled(-2 * speed / variance, response, velocity, size);
        }
    }

    /** Writes a difference's covariances in a cell, and returns its variance. */
    private static double covariances(Cell in, int difference, double[] column) {
        Arrays.fill(column, 0);
        column[difference] = 1;
        in.factor.solve(column);
        return column[difference];
    }
}
