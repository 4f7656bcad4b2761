package gsbps.family;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gsbps.testing.Densities;
import gsbps.testing.Slopes;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every parameter of every distribution must do. */
@ParameterizedClass
@MethodSource("parameters")
class ParameterTest {
    private static final double[] FREE = {-4, -0.7, 0, 0.4, 1.6};

    private final Parameter parameter;

    ParameterTest(Parameter parameter) {
        this.parameter = parameter;
    }

    static Stream<Named<Parameter>> parameters() {
        return Densities.namesOf(Distribution.class).stream()
                .flatMap(name -> Distribution.named(name).parameters(2, 0.5).stream()
                        .map(parameter -> Named.of(name + "'s " + parameter.name(), parameter)));
    }

    @Test
    void itsPriorMatchesTheLibrarysOnTheSamplingScale() {
        DoubleUnaryOperator gap = free -> {
            double natural = parameter.toNatural(free);
            assertEquals(free, parameter.toFree(natural), 1e-9);
            double logJacobian = Math.log(Slopes.of(parameter::toNatural, free));
            return parameter.logPrior(free, natural)
                    - logJacobian
                    - Densities.logPrior(parameter.name(), natural, 2, 0.5);
        };
        for (double free : FREE) {
            assertEquals(gap.applyAsDouble(1), gap.applyAsDouble(free), 1e-7);
        }
    }

    @Test
    void aPredictorsValuesAreTransformedAlikeAndStayPutPastTheEnds() {
        double[] free = {-1e300, -37, -4, 0.4, 9, 37, 1e300};
        double[] slopes = free.clone();
        double[] natural = new double[free.length];
        parameter.toNatural(slopes, natural, free.length);
        DoubleUnaryOperator exact =
                x -> parameter.toNatural(Math.max(-Parameter.FREE_LIMIT, Math.min(x, Parameter.FREE_LIMIT)));
        for (int i = 0; i < free.length; i++) {
            assertEquals(1, natural[i] / exact.applyAsDouble(free[i]), 1e-12);
            assertEquals(Slopes.of(exact, free[i]), slopes[i], 1e-9 * natural[i]);
        }
    }
}
