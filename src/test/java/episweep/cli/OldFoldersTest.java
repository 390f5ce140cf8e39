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
import org.h2.mvstore.DataUtils;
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

    @ParameterizedTest
    @MethodSource("fixtures")
    void aFolderOfEachFormatIsWholeAfterAPrune(Path fixture) throws IOException {
        copyDatabase(fixture);
        done("verify", folder);
        done("prune", folder);
        done("verify", folder);
        done("report", folder);
        for (String name : fixture.toFile().list((parent, name) -> name.endsWith(".csv"))) {
            assertThat(folder.resolve(name)).hasSameBinaryContentAs(fixture.resolve(name));
        }
        assertThat(OwnSql.select(folder, "select status from batch_job_execution"))
                .containsExactly("COMPLETED");
        done("run", JOB, "--out", folder, "--set", "sigma=0.3");
        done("prune", folder);
        assertThat(done("status", folder).out()).startsWith("sweep 2: fixture, finished (latest)");
    }

    @Test
    void theNewestFixtureHasTheFormatAndTablesOfAnUpgradedFolderAndOfANewOne() throws IOException {
        String shape = """
                select cast(format as varchar) from episweep union all select concat_ws(' ', table_name, column_name, data_type)
                from information_schema.columns where table_name like '%SWEEP%'""";
        List<String> newest =
                OwnSql.select(fixtures().get(fixtures().size() - 1).toAbsolutePath(), shape);
        copyDatabase(fixtures().get(0));
        done("prune", folder);
        assertThat(OwnSql.select(folder, shape)).containsExactlyInAnyOrderElementsOf(newest);
        done("run", JOB, "--out", folder, "--fresh");
        assertThat(OwnSql.select(folder, shape)).containsExactlyInAnyOrderElementsOf(newest);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create table episweep_ids (id int primary key)",
                "delete from sweeps",
                "delete from sweeps; delete from sweep_tables; delete from sweep_columns; delete from sweep_regimes;"
                        + " delete from sweep_messages; update episweep set latest_sweep = null;"
                        + " drop table results_1, trajectories_1, bifurcations_1, summary_1, sensitivity_1 cascade"
            })
    void format1GivesNoIdTwiceAfterAKilledUpgradeOrADeletion(String state) throws IOException {
        copyDatabase(fixtures().get(0));
        OwnSql.execute(folder, state);
        done("run", JOB, "--out", folder, "--set", "sigma=0.3");
        assertThat(OwnSql.select(folder, "select max(id) from sweeps where runs_done = 6"))
                .containsExactly("2");
        done("verify", folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "drop sequence batch_job_instance_seq; create sequence batch_job_seq",
                "alter table batch_step_execution drop column create_time",
                "alter table batch_job_execution add column tenant int default 0 not null; alter table batch_job_execution alter column tenant drop default",
                "drop table batch_job_execution_params"
            })
    void theTablesOfAnotherSpringBatchAreSetAside(String difference) throws IOException {
        copyDatabase(fixtures().get(0));
        OwnSql.execute(folder, difference + "; create view executions as select status from batch_job_execution");
        done("run", JOB, "--out", folder, "--set", "sigma=0.3");
        done("verify", folder);
        assertThat(OwnSql.select(
                        folder, "select status from executions union all select status from batch_job_execution_old1"))
                .containsExactly("COMPLETED", "COMPLETED");
    }

    @Test
    void anOlderH2IsNotCalledNewer() throws IOException {
        Path file = copyDatabase(fixtures().get(0));
        String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
        for (String format : List.of("2", "4")) {
            String header = bytes.substring(0, bytes.indexOf(",fletcher:"));
            String changed = header.replace("format:3", "format:" + format);
            int fletcher = DataUtils.getFletcher32(changed.getBytes(StandardCharsets.ISO_8859_1), 0, changed.length());
            String block = "%-4096s".formatted(changed + ",fletcher:" + Integer.toHexString(fletcher) + "\n");
            Files.writeString(file, block + block + bytes.substring(8192), StandardCharsets.ISO_8859_1);
            assertRefusedUntouched(format.equals("2") ? "an older H2" : "a newer H2");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10_100, 12_100, 16_100})
    void aProcessThatFailedOnADatabaseOpensItOnceItIsRestored(int bytesLeft) throws IOException {
        Path file = copyDatabase(fixtures().get(0));
        byte[] whole = Files.readAllBytes(file);
        byte[] cut = Arrays.copyOf(whole, bytesLeft);
        for (byte[] harmed : List.of(cut, Arrays.copyOf(cut, whole.length))) {
            Files.write(file, harmed);
            assertRefusedUntouched("the database is damaged");
            Files.write(file, whole);
            done("verify", folder);
        }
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
        Invocation.of("prune", folder).assertRefused(1, words);
        Invocation.of("verify", folder).assertRefused(1, words);
        Invocation.of("query", folder, "select 1").assertRefused(1, words);
        assertThat(folder.resolve("episweep.mv.db")).hasBinaryContent(before);
        assertThat(folder.toFile().list()).containsOnly("episweep.mv.db", ".episweep");
    }
}
