package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.batch.step.RunListener;
import episweep.input.job.Jobs;
import episweep.sweep.Shard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A folder's history: what prune and keep remove, and what becomes of a sweep that its user deletes. */
class PruneTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out");
    }

    private Path database() {
        return out().resolve("episweep.mv.db");
    }

    private Path job(int beta, String more) throws IOException {
        return Files.writeString(
                folder.resolve("job.yaml"),
                "model: sir\ntime: 0\nreport: false\nsweep: {beta: [" + beta + ", 10, 20]}\n" + more);
    }

    private void sweep(int... betas) throws IOException {
        for (int beta : betas) {
            done("run", job(beta, ""), "--out", out());
        }
    }

    private void interrupt(int beta) throws IOException {
        Path job = job(beta, "");
        RunListener cancelled = new RunListener(progress -> {}, warning -> {}, () -> true);
        assertThatThrownBy(
                        () -> Runner.run(Jobs.read(job, List.of()), Shard.WHOLE, new RunOptions(out(), 1), cancelled))
                .isInstanceOf(CancellationException.class);
    }

    private List<String> ids() {
        return OwnSql.select(out(), "select id from sweeps order by id");
    }

    private void assertShows(int beta) throws IOException {
        String results = Files.readString(out().resolve("results.csv"));
        assertThat(done("query", out(), "select * from results").out()).isEqualTo(results);
        assertThat(OwnSql.select(out(), "select beta from results")).containsExactly(beta + ".0", "10.0", "20.0");
        done("verify", out());
    }

    @Test
    void pruneKeepsTheNewestAndLeavesNothingOfTheRest() throws IOException {
        done("run", job(1, "sample: {points: 4000, vary: {S: {uniform: [0, 1]}}}"), "--out", out());
        sweep(2, 3, 4);
        long before = Files.size(database());
        assertThat(done("prune", out(), "--keep", 2).err()).contains("removed sweeps 1, 2;");
        assertThat(Files.size(database())).isLessThan(before / 10).isLessThan(100_000);
        assertThat(ids()).containsExactly("3", "4");
        assertThat(done("prune", out()).err()).contains("removed sweep 3;");
        assertThat(OwnSql.select(out(), """
                select sweep from sweep_tables union select sweep from sweep_columns union select sweep from sweep_regimes
                union select cast(parameter_value as int) from batch_job_execution_params
                union select cast(regexp_substr(table_name, '\\d+$') as int) from information_schema.tables
                    where regexp_like(table_name, '_\\d+$')""")).containsExactly("4");
        assertShows(4);
        assertThat(done("run", job(4, ""), "--out", out()).err()).contains("already finished");
        assertThat(out().toFile().list()).containsOnly(".episweep", "episweep.mv.db", "results.csv");
    }

    @Test
    void aSweepThatWasBroughtBackIsTheNewestAndNoIdIsUsedAgain() throws IOException {
        sweep(1, 2, 1);
        done("prune", out());
        assertThat(ids()).containsExactly("1");
        assertShows(1);
        sweep(2);
        assertThat(ids()).containsExactly("1", "3");
        assertShows(2);
    }

    @Test
    void anInterruptedSweepStaysUntilEnoughLaterOnesHaveFinished() throws IOException {
        interrupt(1);
        assertThat(done("prune", out()).err()).contains("removed no sweep");
        sweep(2, 3);
        interrupt(4);
        done("prune", out(), "--keep", 3);
        assertThat(ids()).containsExactly("1", "2", "3", "4");
        done("prune", out());
        assertThat(ids()).containsExactly("3", "4");
        sweep(4);
        assertThat(ids()).containsExactly("3", "4");
        assertShows(4);
    }

    @Test
    void keepPrunesAfterEachRunAndDoesNotMakeANewSweep() throws IOException {
        sweep(1, 2, 3);
        assertThat(done("run", job(3, "keep: 2"), "--out", out()).err()).contains("already finished");
        assertThat(ids()).containsExactly("2", "3");
        episweep.api.Job.read(job(4, "keep: 2")).run(out());
        assertThat(ids()).containsExactly("3", "4");
        byte[] pruned = Files.readAllBytes(database());
        done("run", job(4, "keep: 2"), "--out", out());
        assertThat(database()).hasBinaryContent(pruned);
        assertShows(4);
    }

    @Test
    void prunedShardsMerge() throws IOException {
        for (int beta = 1; beta <= 2; beta++) {
            for (int k = 1; k <= 2; k++) {
                done("run", job(beta, "keep: 1"), "--shard", k + "/2", "--out", folder.resolve("shard" + k));
            }
            done("merge", folder.resolve("shard1"), folder.resolve("shard2"), "--out", out());
        }
        assertThat(OwnSql.select(folder.resolve("shard2"), "select id from sweeps"))
                .containsExactly("2");
        done("prune", out());
        assertThat(ids()).containsExactly("2");
        assertShows(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delete from sweeps where id = 1",
                "delete from sweeps where id = 1; drop table results_1",
                "delete from sweeps where id = 1; drop table results_1; delete from sweep_tables where sweep = 1",
                "delete from sweeps where id = 1; drop table results_1; delete from sweep_tables where sweep = 1;"
                        + " delete from sweep_columns where sweep = 1; delete from sweep_regimes where sweep = 1"
            })
    void theNextRunFinishesAPruneThatWasKilled(String reached) throws IOException {
        sweep(1, 2);
        OwnSql.execute(out(), reached);
        Files.createFile(out().resolve(".episweep/pruning"));
        Files.writeString(out().resolve("episweep.mv.db.tempFile"), "half a copy");
        assertShows(2);
        done("run", job(2, "keep: 1"), "--out", out());
        assertThat(Files.size(database())).isLessThan(100_000);
        assertThat(OwnSql.select(out(), "select distinct sweep from sweep_columns"))
                .containsExactly("2");
        assertThat(out().toFile().list()).containsOnly(".episweep", "episweep.mv.db", "results.csv");
        assertShows(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delete from sweeps",
                "delete from sweeps; drop table results_1 cascade",
                "delete from sweeps; drop table results_1 cascade; delete from sweep_tables; delete from sweep_columns;"
                        + " delete from sweep_regimes; update episweep set latest_sweep = null",
                "delete from sweeps; delete from sweep_tables; delete from sweep_columns; delete from sweep_regimes"
            })
    void theJobAfterASweepThatWasDeletedBySqlIsComputed(String deletion) throws IOException {
        sweep(1);
        OwnSql.execute(out(), deletion);
        sweep(2);
        assertThat(ids()).containsExactly("2");
        assertShows(2);
        sweep(1);
        assertShows(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "drop table results_1 cascade",
                "delete from results_1",
                "delete from sweep_tables",
                "update sweeps set runs_done = 0"
            })
    void aSweepThatHasLostItsRowsIsNotCalledFinished(String deletion) throws IOException {
        sweep(1);
        OwnSql.execute(out(), deletion);
        Invocation.of("run", job(1, ""), "--out", out()).assertRefused(1, "results_1");
        done("run", job(1, ""), "--out", out(), "--fresh");
        assertShows(1);
    }

    @Test
    void aSweepThatTheUsersViewsOrKeysDependOnStays() throws IOException {
        sweep(1, 2, 3, 4, 5);
        OwnSql.execute(out(), """
                create schema own; create view own.baseline as select r0 from results_1;
                create table picked (run bigint references results_2 (run));
                create table notes (sweep int references sweeps (id) on delete cascade); insert into notes values (3), (5)""");
        assertThat(done("prune", out()).err())
                .contains("sweep 1 is kept", "baseline", "picked", "notes", "removed sweep 4;");
        assertThat(OwnSql.select(out(), "select r0 from own.baseline union all select sweep from notes"))
                .hasSize(5);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theDatabaseKeepsItsPlaceAndItsPermissions() throws IOException {
        sweep(1, 2);
        Path elsewhere = Files.move(database(), folder.resolve("elsewhere.mv.db"));
        Files.createSymbolicLink(database(), elsewhere);
        Files.setPosixFilePermissions(elsewhere, PosixFilePermissions.fromString("rw-rw----"));
        done("prune", out());
        assertThat(database()).isSymbolicLink();
        assertThat(Files.size(elsewhere)).isLessThan(100_000);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(elsewhere)))
                .isEqualTo("rw-rw----");
    }

    @Test
    void badInputIsRefusedBeforeAnythingIsMade() throws IOException {
        Invocation.of("prune", out()).assertRefused(2, "no such folder");
        Invocation.of("verify", out()).assertRefused(2, "no such folder");
        Invocation.of("prune", out(), "--keep", 0).assertRefused(2, "at least 1");
        Invocation.of("run", job(1, "keep: 0"), "--out", out()).assertRefused(2, "job.yaml:5", "at least 1");
        Invocation.of("run", job(1, "keep: 1.5"), "--out", out()).assertRefused(2, "whole number");
        assertThat(out()).doesNotExist();
        Files.createFile(folder.resolve("_job.yaml"));
        Invocation.of("prune", folder).assertRefused(2, "Parquet");
        Invocation.of("verify", folder).assertRefused(2, "Parquet");
    }
}
