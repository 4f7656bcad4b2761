package gsbps.family;

import java.util.Arrays;

/**
 * One row of data under {@link Distribution#evaluateVarying}. A point is its linear predictor and then its parameters
 * on their sampling scales.
 */
record VaryingRow(Distribution distribution, double y, double weight, double largestCount) {
    double[] parameters(double[] point) {
        double[] parameters = new double[point.length - 1];
        Arrays.setAll(parameters, which -> parameter(which).toNatural(point[1 + which]));
        return parameters;
    }

    private Parameter parameter(int which) {
        return distribution.parameters(1, 1).get(which);
    }

    /** Returns a workspace in which every parameter varies, or none does. */
    RowBuffer buffer(boolean varying) {
        boolean[] varies = new boolean[distribution.parameters(1, 1).size()];
        Arrays.fill(varies, varying);
        return new RowBuffer(largestCount, varies);
    }

    void place(double[] point, RowBuffer rows, int row) {
        rows.eta()[row] = point[0];
        double[] parameters = parameters(point);
        for (int which = 0; which < parameters.length; which++) {
            rows.parameter(which)[row] = parameters[which];
        }
    }

    private RowBuffer at(double[] point, boolean varying) {
        RowBuffer rows = buffer(varying);
        rows.select(new double[] {y}, new double[] {weight}, 1);
        place(point, rows, 0);
        return rows;
    }

    double value(double... point) {
        return distribution.evaluateVarying(at(point, false), true);
    }

    /** Returns the derivatives by the coordinates of the point. */
    double[] scores(double... point) {
        RowBuffer rows = at(point, true);
        distribution.evaluateVarying(rows, false);
        return scores(point, rows, 0);
    }

    double[] scores(double[] point, RowBuffer rows, int row) {
        double[] scores = new double[point.length];
        scores[0] = rows.score()[row];
        for (int which = 0; which < point.length - 1; which++) {
            double[] slope = {point[1 + which]};
            parameter(which).toNatural(slope, new double[1], 1);
            scores[1 + which] = rows.parameterScore(which)[row] * slope[0];
        }
        return scores;
    }

    String describe(double[] point) {
        return "y = " + y + ", weight " + weight + ", at " + Arrays.toString(point);
    }
}
