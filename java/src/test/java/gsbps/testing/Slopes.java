package gsbps.testing;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Derivatives by differences of five points, whose error is about 1e-12 times the function's size. */
public final class Slopes {
    private static final double STEP = 1e-3;

    private Slopes() {}

    public static double of(DoubleUnaryOperator f, double x) {
        double near = f.applyAsDouble(x + STEP) - f.applyAsDouble(x - STEP);
        return (8 * near - f.applyAsDouble(x + 2 * STEP) + f.applyAsDouble(x - 2 * STEP)) / (12 * STEP);
    }

    /** Returns the derivative by one coordinate. */
    public static double of(ToDoubleFunction<double[]> f, double[] point, int coordinate) {
        return of(step -> f.applyAsDouble(moved(point, coordinate, step)), 0);
    }

    /** Returns a copy of a point after a step in one coordinate. */
    public static double[] moved(double[] point, int coordinate, double step) {
        double[] moved = point.clone();
        moved[coordinate] += step;
        return moved;
    }
}
