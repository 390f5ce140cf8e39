package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The example jobs of release 0.1.0, with fewer points. Beside each, {@code NAME.files.txt} lists the files that the
 * release wrote for it, with the header of each table. Neither may be edited to make this test pass.
 */
class ReleasedJobsTest {
    private static final Path JOBS = Path.of("src/test/resources/released/jobs");

    static List<Path> jobs() throws IOException {
        try (Stream<Path> files = Files.list(JOBS)) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    /** New files may appear, and new columns after all the released ones. */
    @ParameterizedTest
    @MethodSource("jobs")
    void aReleasedJobKeepsItsFilesAndTheirColumnsInOrder(Path job, @TempDir Path out) throws IOException {
        Invocation.done("run", job, "--out", out, "--strict");
        List<String> released = Files.readAllLines(Path.of(job.toString().replace(".yaml", ".files.txt")));
        assertThat(released).anyMatch(line -> line.startsWith("results.csv: "));
        for (String line : released) {
            String[] nameAndHeader = line.split(": ", 2);
            Path file = out.resolve(nameAndHeader[0]);
            assertThat(file).isNotEmptyFile();
            if (nameAndHeader.length == 2) {
                assertThat(Files.readAllLines(file).get(0).split(",", -1))
                        .as(nameAndHeader[0])
                        .startsWith(nameAndHeader[1].split(",", -1));
            }
        }
    }
}
