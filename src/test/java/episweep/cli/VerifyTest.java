package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stored value that has changed must never pass for the one that was computed. */
class VerifyTest {
    @TempDir
    static Path shared;

    static Path job;

    @TempDir
    Path folder;

    @BeforeAll
    static void runWholeAndInShards() throws IOException {
        job = Files.writeString(shared.resolve("job.yaml"), """
                model: sir
                time: 2
                sweep: {beta: [0.01, 0.123456789, 0.7, 3]}
                trajectories: {every: 1}
                statistics: {outputs: [r0]}
                """);
        done("run", job, "--out", shared.resolve("whole"));
        done("run", job, "--shard", "1/2", "--out", shared.resolve("first"));
        done("run", job, "--shard", "2/2", "--out", shared.resolve("second"));
    }

    private Path copy(String name) throws IOException {
        Path copy = Files.createDirectory(folder.resolve(name));
        Files.copy(shared.resolve(name).resolve("episweep.mv.db"), copy.resolve("episweep.mv.db"));
        return copy;
    }

    private void assertAllRefuse(Path whole, Path shard, String table) {
        Invocation.of("verify", whole).assertRefused(1, table);
        Invocation.of("report", whole).assertRefused(1, table);
        Invocation.of("merge", shard, shared.resolve("second"), "--out", folder.resolve("merged"))
                .assertRefused(1, table, shard.toString());
        assertThat(whole.resolve("report.html")).doesNotExist();
        assertThat(folder.resolve("merged")).doesNotExist();
    }

    @Test
    void anUntouchedFolderPasses() {
        done("verify", shared.resolve("whole"));
        assertThat(done("verify", shared.resolve("second")).out())
                .isEqualTo("sweep 1: 8 rows are as they were stored\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            update results_1 set r0 = r0 + 1e-12 where run = 2 | results_1
            update results_1 set endemic_frequency = 'NaN' | results_1
            update results_1 set note = '' | results_1
            delete from results_1 where run = 1 | results_1
            insert into results_1 (run) values (99) | results_1
            update trajectories_1 set i = 0 where run = 2 and t = 1 | trajectories_1
            drop table trajectories_1 cascade | trajectories_1
            delete from sweep_tables where name = 'trajectories' | trajectories_1
            update sweep_regimes set runs = runs + 1 | sweep_regimes
            update sweeps set runs_failed = 1 | sweeps
            update sweeps set job = replace(job, '0.7', '0.8') | the job of sweep 1
            """)
    void aChangeBySqlIsRefusedByTable(String sql, String table) throws IOException {
        Path whole = copy("whole");
        Path shard = copy("first");
        OwnSql.execute(whole, sql);
        OwnSql.execute(shard, sql);
        assertAllRefuse(whole, shard, table);
    }

    @Test
    void aFlippedBitIsRefusedByTable() throws IOException {
        List<Path> copies = List.of(copy("whole"), copy("first"));
        // H2 stores a double's bits in reverse, seven to a byte.
        long bits = Long.reverse(Double.doubleToLongBits(0.123456789));
        StringBuilder stored = new StringBuilder();
        for (int k = 0; k < 6; k++) {
            stored.append((char) (0x80 | ((bits >>> (7 * k)) & 0x7F)));
        }
        String flipped = stored.substring(0, 5) + (char) (stored.charAt(5) ^ 1);
        for (Path copy : copies) {
            Path file = copy.resolve("episweep.mv.db");
            String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
            assertThat(bytes.contains(stored)).isTrue();
            Files.writeString(file, bytes.replace(stored, flipped), StandardCharsets.ISO_8859_1);
        }
        assertAllRefuse(copies.get(0), copies.get(1), "results_1");
    }

    @Test
    void aLostViewIsNamedAndTheNextRunRestoresIt() throws IOException {
        Path whole = copy("whole");
        OwnSql.execute(whole, "drop view summary");
        Invocation.of("verify", whole).assertRefused(1, "the view summary");
        assertThat(done("run", job, "--out", whole).err()).contains("already finished");
        assertThat(done("query", whole, "select * from summary").out())
                .isEqualTo(Files.readString(whole.resolve("summary.csv")));
        done("verify", whole);
    }

    @Test
    void anOlderSweepAndTheFilesAreCheckedToo() throws IOException {
        Path whole = copy("whole");
        done("run", job, "--out", whole, "--set", "gamma=0.3");
        OwnSql.execute(whole, "update summary_1 set mean = 0");
        Path file = whole.resolve("results.csv");
        Files.writeString(file, Files.readString(file).replace("0.7", "0.8"));
        Invocation.of("verify", whole).assertRefused(1, "summary_1", "results.csv has changed");
    }
}
