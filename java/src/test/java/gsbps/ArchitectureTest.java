package gsbps;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import gsbps.bridge.Bridge;
import gsbps.family.Family;
import gsbps.math.Factorisation;
import gsbps.model.Likelihood;
import gsbps.term.Precision;
import gsbps.term.Term;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("gsbps");

    /** The last two are the ways in, from R and from Java; nothing below may know them. */
    private static final List<String> ORDER = List.of(
            "gsbps.math",
            "gsbps.input",
            "gsbps.univariate",
            "gsbps.family",
            "gsbps.term",
            "gsbps.model",
            "gsbps.likelihood",
            "gsbps.posterior",
            "gsbps.whitening",
            "gsbps.shape",
            "gsbps.gibbs",
            "gsbps.start",
            "gsbps.blocked",
            "gsbps.run",
            "gsbps.bridge",
            "gsbps");

    @Test
    void everyPackageHasAPlaceInTheOrder() {
        classes().should().resideInAnyPackage(ORDER.toArray(String[]::new)).check(MAIN);
    }

    @Test
    void packagesImportOnlyFromEarlierOnes() {
        for (int i = 0; i < ORDER.indexOf("gsbps.bridge"); i++) {
            String[] later = ORDER.subList(i + 1, ORDER.size()).toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(ORDER.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(MAIN);
        }
    }

    @Test
    void thePublishedSamplerKnowsNoWhitening() {
        noClasses()
                .that()
                .resideInAPackage("..gibbs")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..whitening")
                .check(MAIN);
    }

    @Test
    void samplersKnowTermsLikelihoodsAndFactorsOnlyByTheirSeams() {
        for (Class<?> seam :
                List.of(Term.class, Precision.class, Family.class, Likelihood.class, Factorisation.class)) {
            noClasses()
                    .that()
                    .resideInAnyPackage("..posterior", "..shape", "..gibbs", "..whitening", "..start", "..blocked")
                    .should()
                    .dependOnClassesThat()
                    .implement(seam)
                    .check(MAIN);
        }
    }

    @Test
    void nothingPrintsOrEndsTheProcess() {
        GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(MAIN);
        noClasses().should().callMethod(System.class, "exit", int.class).check(MAIN);
    }

    @Test
    void bridgeMethodsReturnValuesLestRJavaLoseTheirExceptions() {
        methods()
                .that()
                .areDeclaredIn(Bridge.class)
                .and()
                .arePublic()
                .should()
                .notHaveRawReturnType(void.class)
                .check(MAIN);
    }
}
