package gsbps.testing;

import gsbps.input.Inputs;
import gsbps.term.Prior;
import gsbps.term.ProductTerm;
import gsbps.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A {@link ProductTerm}, both as dense matrices and as the arrays that R would send.
 *
 * @param prior of its coefficients
 * @param centred whether those sum to zero
 * @param margins of its design
 */
public record Product(DensePrior prior, boolean centred, List<Factor> margins) {
    public static Product of(DensePrior prior, Factor... margins) {
        return new Product(prior, false, List.of(margins));
    }

    public static Product centred(DensePrior prior, Factor... margins) {
        return new Product(prior, true, List.of(margins));
    }

    public int size() {
        return margins.stream().mapToInt(Factor::size).reduce(1, Math::multiplyExact);
    }

    public RealMatrix design() {
        RealMatrix design = MatrixUtils.createRealMatrix(margins.get(0).rows(), size());
        for (int row = 0; row < design.getRowDimension(); row++) {
            RealMatrix product = Dense.identity(1);
            for (Factor margin : margins) {
                product = Dense.kronecker(
                        product, MatrixUtils.createRowRealMatrix(margin.row().apply(row)));
            }
            design.setRowMatrix(row, product);
        }
        return design;
    }

    public Term term(Prior constants) {
        Inputs inputs = new Inputs().put("precision.type", prior.type());
        arrays().forEach(inputs::put);
        Term term = new ProductTerm(inputs, constants);
        inputs.requireAllRead();
        return term;
    }

    public Spec addTo(Spec spec) {
        String term = spec.append("predictors.1.terms") + ".";
        arrays().forEach((name, values) -> spec.with(term + name, values));
        return spec.with(term + "type", "ProductTerm").with(term + "precision.type", prior.type());
    }

    private Map<String, double[]> arrays() {
        Map<String, double[]> arrays = new HashMap<>();
        prior.arrays().forEach((name, values) -> arrays.put("precision." + name, values));
        arrays.put("centring", Spec.ones(centred ? size() : 0));
        arrays.put("margins", new double[] {margins.size()});
        for (int j = 0; j < margins.size(); j++) {
            Factor margin = margins.get(j);
            String path = "margins." + (j + 1) + ".";
            arrays.put(path + "size", new double[] {margin.size()});
            arrays.put(path + "start", margin.starts());
            arrays.put(path + "values", new double[] {margin.values().length});
            for (int place = 0; place < margin.values().length; place++) {
                arrays.put(path + "values." + (place + 1), margin.values()[place]);
            }
        }
        return arrays;
    }
}
