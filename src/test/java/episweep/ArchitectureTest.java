package episweep;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The direction of the packages, as docs/architecture.md draws it. */
class ArchitectureTest {
    /** A package may use only those before it. */
    private static final List<String> ORDER = List.of(("text table linear expression compile solve control model sbml "
                    + "design job analysis delay sweep bifurcation symbolic statistics report store schedule batch "
                    + "api cli spark")
            .split(" "));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("episweep");

    @Test
    void everyPackageUsesOnlyThoseBeforeIt() {
        assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
                .isSubsetOf(ORDER.stream().map(name -> "episweep." + name).toList());
        for (int k = 0; k < ORDER.size() - 1; k++) {
            forbid(ORDER.get(k), String.join(" ", ORDER.subList(k + 1, ORDER.size())));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "model, solve control compile",
        "design, solve control",
        "analysis, job design",
        "store, job model solve analysis sweep",
        "batch, solve linear compile analysis"
    })
    void aPackageKnowsNothingOf(String name, String strangers) {
        forbid(name, strangers);
    }

    @ParameterizedTest
    @CsvSource({"org.h2, store", "org.springframework.batch, batch", "picocli, cli", "org.objectweb, compile"})
    void aFrameworkStaysInOnePackage(String framework, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackage("episweep." + home)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(framework + "..")
                .check(CLASSES);
    }

    private static void forbid(String name, String others) {
        noClasses()
                .that()
                .resideInAPackage("episweep." + name)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Arrays.stream(others.split(" "))
                        .map(other -> "episweep." + other)
                        .toArray(String[]::new))
                .check(CLASSES);
    }
}
