package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import episweep.output.store.Catalog;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.h2.Database;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders that earlier releases wrote must open; damaged and newer ones must be refused untouched. */
class OldFoldersTest {
    private static final Path FIXTURES = Path.of("src/test/resources/folders");
    private static final Path JOB = FIXTURES.resolve("job.yaml");

    @TempDir
    Path folder;

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> all = Files.list(FIXTURES)) {
            return all.filter(Files::isDirectory).sorted().toList();
        }
    }

    private Path copyDatabase(Path fixture) throws IOException {
        return Files.copy(fixture.resolve("episweep.mv.db"), folder.resolve("episweep.mv.db"));
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void aFolderOfEachFormatAnswersGivesBackItsFilesAndTakesANewSweep(Path fixture) throws IOException {
        copyDatabase(fixture);
        String results = Files.readString(fixture.resolve("results.csv"));
        assertThat(done("status", folder).out()).contains("sweep 1: fixture, finished (latest), 6 runs");
        assertThat(done("query", folder, "select * from results").out()).isEqualTo(results);
        try (OutputFolder open = OutputFolder.forWriting(folder, warning -> {});
                Catalog catalog = Catalog.forReading(open)) {
            catalog.latest().orElseThrow().restoreFiles(() -> false);
            assertThat(open.files()).contains("results.csv", "trajectories.csv");
            open.files()
                    .forEach(name -> assertThat(folder.resolve(name)).hasSameBinaryContentAs(fixture.resolve(name)));
        }
        done("run", JOB, "--out", folder, "--set", "sigma=0.3");
        assertThat(done("query", folder, "select * from results_1").out()).isEqualTo(results);
        assertThat(Files.readString(folder.resolve("results.csv"))).isNotEqualTo(results);
    }

    @Test
    void aNewerFormatIsRefusedUntouched() throws IOException {
        copyDatabase(fixtures().get(0));
        try (Database database = Database.forWriting(folder.resolve("episweep.mv.db"))) {
            database.execute("UPDATE EPISWEEP SET FORMAT = 1000");
        }
        assertRefusedUntouched("newer release");
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "text", "half", "last block", "zeroed", "someone else's"})
    void aDamagedDatabaseIsReportedAndNeverOverwritten(String harm) throws IOException {
        Path file = copyDatabase(fixtures().get(0));
        byte[] bytes = Files.readAllBytes(file);
        switch (harm) {
            case "empty" -> Files.write(file, new byte[0]);
            case "text" -> Files.write(file, "not a database\n".repeat(999).getBytes(StandardCharsets.UTF_8));
            case "half" -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
            case "last block" -> Files.write(file, Arrays.copyOf(bytes, bytes.length - 4096));
            case "zeroed" -> {
                Arrays.fill(bytes, bytes.length / 2, bytes.length, (byte) 0);
                Files.write(file, bytes);
            }
            default -> {
                try (Database database = Database.forWriting(file)) {
                    database.execute("DROP TABLE EPISWEEP");
                }
            }
        }
        assertRefusedUntouched("the database is damaged");
    }

    @Test
    void aFileThatIsCutShortIsNoticedWithoutH2sOwnClasses() throws IOException {
        Path file = copyDatabase(fixtures().get(0));
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
        System.setProperty("episweep.h2", "jdbc");
        try {
            assertRefusedUntouched("its end is cut off");
        } finally {
            System.clearProperty("episweep.h2");
        }
    }

    private void assertRefusedUntouched(String words) throws IOException {
        byte[] before = Files.readAllBytes(folder.resolve("episweep.mv.db"));
        Invocation.of("run", JOB, "--out", folder).assertRefused(1, words);
        Invocation.of("run", JOB, "--out", folder, "--fresh").assertRefused(1, words);
        Invocation.of("status", folder).assertRefused(1, words);
        Invocation.of("query", folder, "select 1").assertRefused(1, words);
        assertThat(folder.resolve("episweep.mv.db")).hasBinaryContent(before);
        assertThat(folder.toFile().list()).containsOnly("episweep.mv.db", ".episweep");
    }
}
