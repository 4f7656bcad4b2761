package gsbps.input;

import gsbps.math.Require;
import gsbps.math.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A tree of named arrays and strings, as R's nested lists give it. A name is a path such as
 * "predictors.1.terms.2.k"; the path of an unnamed list holds its length. An absent array is an empty one.
 *
 * <p>Arrays are shared, so leave them unchanged.
 */
public final class Inputs {
    private static final double[] NONE = {};

    private final String prefix;
    private final Map<String, double[]> arrays;
    private final Map<String, String> texts;
    private final Set<String> unread;

    /** Creates an empty tree. */
    public Inputs() {
        this("", new HashMap<>(), new HashMap<>(), new HashSet<>());
    }

    private Inputs(String prefix, Map<String, double[]> arrays, Map<String, String> texts, Set<String> unread) {
        this.prefix = prefix;
        this.arrays = arrays;
        this.texts = texts;
        this.unread = unread;
    }

    /** Stores an array; returns this tree. */
    public Inputs put(String name, double... values) {
        arrays.put(prefix + name, values);
        unread.add(prefix + name);
        return this;
    }

    /** Stores a string; returns this tree. */
    public Inputs put(String name, String text) {
        texts.put(prefix + name, text);
        unread.add(prefix + name);
        return this;
    }

    /** Stores arrays that lie end to end, since each call from R is costly; returns their number. */
    public int putArrays(String[] names, int[] lengths, double[] values) {
        int from = 0;
        for (int i = 0; i < names.length; i++) {
            put(names[i], names.length == 1 ? values : Arrays.copyOfRange(values, from, from + lengths[i]));
            from += lengths[i];
        }
        Require.length("the arrays sent", values.length, from);
        return names.length;
    }

    /** Stores strings; returns their number. */
    public int putTexts(String[] names, String[] values) {
        for (int i = 0; i < names.length; i++) {
            put(names[i], values[i]);
        }
        return names.length;
    }

    /** Returns the branch under a name. */
    public Inputs part(String name) {
        return new Inputs(prefix + name + ".", arrays, texts, unread);
    }

    /** Returns the branches of an unnamed list. */
    public List<Inputs> parts(String name) {
        List<Inputs> parts = new ArrayList<>();
        for (int i = 1; i <= length(name); i++) {
            parts.add(part(name + "." + i));
        }
        return parts;
    }

    /** Returns the arrays of an unnamed list. */
    public List<double[]> arrays(String name) {
        List<double[]> all = new ArrayList<>();
        for (int i = 1; i <= length(name); i++) {
            all.add(array(name + "." + i));
        }
        return all;
    }

    private int length(String list) {
        return array(list).length == 0 ? 0 : integer(list);
    }

    /** Returns an array. */
    public double[] array(String name) {
        unread.remove(prefix + name);
        return arrays.getOrDefault(prefix + name, NONE);
    }

    /** Returns whole numbers from {@code lowest} up to, but not including, {@code end}. */
    public int[] integers(String name, int lowest, int end) {
        double[] values = array(name);
        int[] integers = new int[values.length];
        for (int i = 0; i < integers.length; i++) {
            integers[i] = (int) values[i];
            if (!(values[i] == integers[i] && integers[i] >= lowest && integers[i] < end)) {
                Require.that(
                        false,
                        "Each of " + prefix + name,
                        "a whole number from " + lowest + " to " + (end - 1),
                        values[i]);
            }
        }
        return integers;
    }

    /** Returns a matrix given by rows: their {@code lengths}, {@code columns} from 0 and {@code values}. */
    public SparseMatrix matrix(String name, int width) {
        Inputs parts = part(name);
        int[] lengths = parts.integers("lengths", 1, Integer.MAX_VALUE);
        int[] columns = parts.integers("columns", 0, width);
        double[] values = Require.finite("Each of " + parts.prefix + "values", parts.array("values"));
        int[] starts = new int[lengths.length + 1];
        for (int row = 0; row < lengths.length; row++) {
            starts[row + 1] = starts[row] + lengths[row];
        }
        Require.length(parts.prefix + "columns", columns.length, starts[lengths.length]);
        Require.length(parts.prefix + "values", values.length, columns.length);
        return SparseMatrix.of(lengths.length, (row, entries) -> {
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                entries.add(columns[at], values[at]);
            }
        });
    }

    /** Returns a number, which must be there. */
    public double number(String name) {
        Require.length(prefix + name, array(name).length, 1);
        return array(name)[0];
    }

    /** Returns a whole number, which must be there. */
    public int integer(String name) {
        double value = number(name);
        Require.that(value == (int) value, prefix + name, "a whole number", value);
        return (int) value;
    }

    /** Returns a logical value, which must be there. */
    public boolean flag(String name) {
        return number(name) != 0;
    }

    /** Returns a string, which must be there. */
    public String text(String name) {
        unread.remove(prefix + name);
        String text = texts.get(prefix + name);
        if (text == null) {
            throw new IllegalArgumentException("The input " + prefix + name + " is missing.");
        }
        return text;
    }

    /** Throws if anything was stored and never asked for, since a misspelt name would pass for an absent one. */
    public void requireAllRead() {
        if (!unread.isEmpty()) {
            throw new IllegalArgumentException("Nothing reads the input " + Collections.min(unread) + ".");
        }
    }
}
