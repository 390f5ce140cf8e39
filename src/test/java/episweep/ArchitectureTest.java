package episweep;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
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

/** The layers, as docs/architecture.md draws them. */
class ArchitectureTest {
    /** A layer may use only those before it. */
    private static final List<String> LAYERS =
            List.of("input numerics epidemics sweep output schedule batch api cli spark".split(" "));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("episweep");

    @Test
    void everyLayerUsesOnlyThoseBeforeIt() {
        assertThat(CLASSES.stream()
                        .map(type -> type.getPackageName().split("\\.", -1)[1])
                        .distinct())
                .isSubsetOf(LAYERS);
        for (int k = 0; k < LAYERS.size() - 1; k++) {
            forbid(LAYERS.get(k), String.join(" ", LAYERS.subList(k + 1, LAYERS.size())));
        }
    }

    @Test
    void noPackagesUseEachOther() {
        slices().matching("episweep.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noTwoClassesShareANameButForTheApi() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getPackageName().equals("episweep.api"))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "numerics, input.model input.sbml input.job input.design",
        "epidemics, input.job",
        "output.store, input.job input.model numerics epidemics",
        "batch, numerics epidemics"
    })
    void aPackageKnowsNothingOf(String name, String strangers) {
        forbid(name, strangers);
    }

    @ParameterizedTest
    @CsvSource({
        "org.h2, output.store",
        "org.springframework.batch, batch",
        "picocli, cli",
        "org.objectweb, numerics.compile"
    })
    void aFrameworkStaysInOnePackage(String framework, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackage("episweep." + home + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(framework + "..")
                .check(CLASSES);
    }

    private static void forbid(String name, String others) {
        noClasses()
                .that()
                .resideInAPackage("episweep." + name + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Arrays.stream(others.split(" "))
                        .map(other -> "episweep." + other + "..")
                        .toArray(String[]::new))
                .check(CLASSES);
    }
}
