package gsbps;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import gsbps.bridge.Bridge;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("gsbps");

    /** The last two are the ways in, from R and from Java; nothing below may know them. */
    private static final List<String> ORDER = List.of(
            "gsbps.math",
            "gsbps.univariate",
            "gsbps.family",
            "gsbps.model",
            "gsbps.sampler",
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
