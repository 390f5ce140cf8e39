package episweep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Programs written against release 0.1.0, which between them use every public method that it had. Beside each,
 * {@code NAME.printed.txt} is what it printed with that release. Neither may be edited to make this test pass.
 */
class ReleasedProgramsTest {
    private static final Path PROGRAMS = Path.of("src/test/resources/released/programs");

    @ParameterizedTest
    @ValueSource(strings = {"OnePoint", "WholeJob", "Faults"})
    void aReleasedProgramCompilesAndPrintsTheSame(String name, @TempDir Path folder) throws Exception {
        UserProgram program = new UserProgram(name, Files.readString(PROGRAMS.resolve(name + ".java.txt")));
        assertThat(program.printedIn(folder))
                .isEqualToNormalizingNewlines(Files.readString(PROGRAMS.resolve(name + ".printed.txt")));
    }
}
