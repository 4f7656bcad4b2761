package gsbps.shape;

import gsbps.math.SparseMatrix;
import gsbps.math.SparseRow;
import gsbps.model.Levels;
import gsbps.model.Model;
import gsbps.term.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The directions in which a shaped term's moves change the model's coefficients: first the edges of its
 * {@link Shape}, and then those of its companions, the other terms that make room for its curve.
 */
final class Directions {
    /** Each move factorises a dense matrix of the companions, so a term that would pass this many stays behind. */
    private static final int MOST_COMPANIONS = 64;

    /** By direction and coefficient. */
    final SparseMatrix rows;

    /** By direction, its term. */
    final int[] owners;

    private final Model model;
    private final List<Integer> terms = new ArrayList<>();
    private final List<Consumer<SparseRow>> sources = new ArrayList<>();

    /** By coefficient, its place among those that some direction changes, or -1. */
    private final int[] places;

    private int placeCount;

    Directions(Model model, int term, Shape shape) {
        this.model = model;
        for (int j = 0; j < shape.size; j++) {
            add(term, model.layout.first(term), shape.edge(j));
        }
        for (int other = 0; other < model.termCount(); other++) {
            boolean fits = terms.size() + model.term(other).dimension() <= shape.size + MOST_COMPANIONS;
            if (fits && model.term(other).shape().isEmpty() && model.overlap(term, other)) {
                addCompanion(other);
            }
        }
        Levels.Carrier carrier = model.levels.carrier(term);
        if (!terms.contains(carrier.term)) {
            add(carrier.term, carrier.first, carrier.amounts);
        }
        rows = SparseMatrix.of(
                sources.size(), (row, entries) -> sources.get(row).accept(entries));
        owners = terms.stream().mapToInt(Integer::intValue).toArray();
        places = new int[model.layout.coefficients()];
        Arrays.fill(places, -1);
        for (int column : rows.columns) {
            places[column] = places[column] < 0 ? placeCount++ : places[column];
        }
    }

    private void addCompanion(int term) {
        double[] centring = model.term(term).centring();
        for (int j = 0; j < model.term(term).dimension(); j++) {
            double[] values =
                    centring.length == 0 ? new double[] {1} : new double[] {1 / centring[j], -1 / centring[j + 1]};
            add(term, model.layout.first(term) + j, values);
        }
    }

    private void add(int term, int first, double[] values) {
        terms.add(term);
        sources.add(entries -> {
            for (int i = 0; i < values.length; i++) {
                entries.add(first + i, values[i]);
            }
        });
    }

    /** Writes, for each direction, a curvature of the likelihood times it, by coefficient. */
    double[][] pull(double[] curvature) {
        double[][] gram = new double[placeCount][placeCount];
        int[] distinct = Arrays.stream(owners).distinct().sorted().toArray();
        model.likelihood.curvatureRows(curvature, distinct, (row, weight) -> addOuterProduct(row, weight, gram));
        double[][] pulls = new double[owners.length][places.length];
        for (int direction = 0; direction < pulls.length; direction++) {
            for (int at = rows.starts[direction]; at < rows.starts[direction + 1]; at++) {
                double[] column = gram[places[rows.columns[at]]];
                for (int i = 0; i < places.length; i++) {
                    pulls[direction][i] += places[i] < 0 ? 0 : rows.values[at] * column[places[i]];
                }
            }
        }
        return pulls;
    }

    private void addOuterProduct(SparseRow row, double weight, double[][] gram) {
        for (int a = 0; a < row.count(); a++) {
            int place = places[row.column(a)];
            for (int b = 0; place >= 0 && b < row.count(); b++) {
                if (places[row.column(b)] >= 0) {
                    gram[place][places[row.column(b)]] += weight * row.value(a) * row.value(b);
                }
            }
        }
    }
}
