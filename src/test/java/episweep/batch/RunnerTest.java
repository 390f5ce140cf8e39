package episweep.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.batch.spring.WarmUp;
import episweep.batch.step.LocalWorkers;
import episweep.batch.step.RunListener;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.Progress;
import episweep.output.store.folder.StorageException;
import episweep.output.store.h2.Database;
import episweep.output.store.query.Query;
import episweep.sweep.table.Column;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunnerTest {
    private static final Stage DOUBLED = new Stage.Tables("doubled", Doubled::new);
    private static final Stage NOTE = new Stage.Document(
            "note.txt",
            earlier -> earlier.tables().apply("doubled").orElseThrow().size() + " " + earlier.messages());

    @TempDir
    Path folder;

    private final Squares squares = new Squares(600);
    private final Watcher watcher = new Watcher(progress -> false);

    /** A later stage, which reads the results back. */
    private record Doubled(Stage.Inputs earlier, StoredRows results) implements Computation {
        Doubled(Stage.Inputs earlier) {
            this(earlier, earlier.table("results"));
        }

        @Override
        public List<Table> tables() {
            return List.of(new Table("doubled", List.of(new Column("value", Column.Type.NUMBER, ""))));
        }

        @Override
        public long size() {
            return results.size();
        }

        @Override
        public int largestBlock() {
            return 40;
        }

        @Override
        public List<Rows> compute(long first, int count) {
            earlier.tell().accept(first == 0 ? "at the start" : "later");
            Rows read = results.read(List.of("note", "square"), first, count);
            Rows rows = new Rows(tables().get(0), count);
            for (int r = 0; r < count; r++) {
                rows.set(r, 0, read.text(r, 0).isEmpty() ? 2 * read.number(r, 1) : 0);
            }
            return List.of(rows);
        }
    }

    private static final class Watcher {
        final List<String> warnings = new ArrayList<>();
        final List<Progress> seen = new ArrayList<>();
        final RunListener listener;

        Watcher(Predicate<Progress> stop) {
            listener = new RunListener(
                    seen::add, warnings::add, () -> seen.stream().anyMatch(stop));
        }
    }

    private SweepSummary run(JobPlan plan) {
        return Runner.run(plan, new RunOptions(folder, 3), watcher.listener);
    }

    private long cancel(JobPlan plan, String stage, long after) {
        Watcher stopper = new Watcher(progress -> progress.stage().equals(stage) && progress.done() >= after);
        assertThatThrownBy(() -> Runner.run(plan, new RunOptions(folder, 1), stopper.listener))
                .isInstanceOf(CancellationException.class);
        return stopper.seen.get(stopper.seen.size() - 1).done();
    }

    private String query(String sql) throws IOException {
        StringBuilder answer = new StringBuilder();
        try (OutputFolder open = OutputFolder.forReading(folder)) {
            Query.run(open, sql, answer);
        }
        return answer.substring(answer.indexOf("\n") + 1).strip();
    }

    private void change(String sql) {
        try (Database database = Database.forWriting(folder.resolve(OutputFolder.DATABASE))) {
            database.execute(sql);
        }
    }

    private void assertWhole(SweepSummary summary) throws IOException {
        assertThat(Files.readString(folder.resolve("results.csv"))).isEqualTo(squares.resultsCsv());
        assertThat(Files.readString(folder.resolve("thirds.csv"))).isEqualTo(squares.thirdsCsv());
        assertThat(query("select count(*), sum(square) from results")).isEqualTo("600," + 600 * 601 * 1201 / 6);
        assertThat(summary.counts().regimes()).containsExactly(Map.entry("other", 450L), Map.entry("four", 150L));
        assertThat(summary.counts().failed()).isEqualTo(60);
        assertThat(summary.counts().firstFailure()).isEqualTo("run 10: a tenth");
    }

    @Test
    void aCancelledRunResumesAtItsCheckpointWithOtherThreads() throws IOException {
        long stored = cancel(squares.plan(1), "results", 200);
        assertThat(folder.resolve("results.csv")).doesNotExist();
        Squares again = new Squares(600);
        assertWhole(run(again.plan(1)));
        assertThat(again.computed).hasValue(600 - stored);
        assertThat(query("select status from batch_job_execution order by 1")).isEqualTo("COMPLETED\nFAILED");
    }

    @Test
    void aFaultInAWorkerReachesTheCallerAndLosesNoStoredRow() throws IOException {
        squares.beforeRun = run -> {
            if (run == 555) {
                throw new ArithmeticException("at 555");
            }
        };
        assertThatThrownBy(() -> run(squares.plan(1))).hasMessage("at 555");
        assertWhole(run(new Squares(600).plan(1)));
    }

    @Test
    void anInterruptCancelsAndIsHandedBack() throws IOException {
        Thread caller = Thread.currentThread();
        squares.beforeRun = run -> {
            if (run == 100) {
                caller.interrupt();
            }
        };
        assertThatThrownBy(() -> run(squares.plan(1))).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertWhole(run(new Squares(600).plan(1)));
    }

    @Test
    void anInterruptOutlastsAWriteToTheDatabase() {
        run(squares.plan(1));
        try (Database database = Database.forWriting(folder.resolve(OutputFolder.DATABASE))) {
            Thread.currentThread().interrupt();
            database.execute("UPDATE SWEEPS SET NAME = 'renamed'");
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"deleted", "longer", "zeroed"})
    void aDraftThatDisagreesWithTheCheckpointIsMended(String harm) throws IOException {
        cancel(squares.plan(1), "results", 200);
        Path draft = folder.resolve(".episweep/results.csv.part");
        switch (harm) {
            case "deleted" -> Files.delete(draft);
            case "longer" -> Files.writeString(draft, Files.readString(draft) + "999,half a li");
            default -> Files.write(draft, new byte[(int) Files.size(draft)]);
        }
        assertWhole(run(squares.plan(1)));
    }

    @Test
    void aLaterStageResumesAloneAndKeepsItsMessages() throws IOException {
        cancel(squares.plan(1, DOUBLED, NOTE), "doubled", 100);
        assertThat(folder.resolve("results.csv")).exists();
        Squares again = new Squares(600);
        SweepSummary summary = run(again.plan(1, DOUBLED, NOTE));
        assertWhole(summary);
        assertThat(again.computed).hasValue(0);
        assertThat(summary.messages()).containsExactly("at the start", "later");
        assertThat(folder.resolve("note.txt")).hasContent("600 [at the start, later]");
        double withoutTenths = 600 * 601 * 1201 / 6 - 100 * (60 * 61 * 121 / 6);
        assertThat(Double.parseDouble(query("select sum(value) from doubled"))).isEqualTo(2 * withoutTenths);
    }

    @Test
    void aFinishedJobChangesNothingButPutsBackMissingFiles() throws IOException {
        run(squares.plan(1, DOUBLED, NOTE));
        byte[] database = Files.readAllBytes(folder.resolve("episweep.mv.db"));
        Files.delete(folder.resolve("results.csv"));
        Files.delete(folder.resolve("note.txt"));
        SweepSummary summary = run(squares.plan(1, DOUBLED, NOTE));
        assertWhole(summary);
        assertThat(summary.alreadyFinished()).isTrue();
        assertThat(squares.computed).hasValue(600);
        assertThat(folder.resolve("note.txt")).exists();
        assertThat(folder.resolve("episweep.mv.db")).hasBinaryContent(database);
    }

    @Test
    void anotherEngineComputesAfreshAndLeavesNoStaleFileOrView() throws IOException {
        run(squares.plan(1, DOUBLED, NOTE));
        SweepSummary summary = run(squares.plan(2));
        assertThat(squares.computed).hasValue(1200);
        assertThat(summary.files()).containsExactly("results.csv", "thirds.csv", "episweep.mv.db");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(".episweep", "episweep.mv.db", "results.csv", "thirds.csv");
        assertThat(query("select count(*) from doubled_1")).isEqualTo("600");
        assertThatThrownBy(() -> query("select * from doubled")).hasMessageContaining("not found");
    }

    @Test
    void anEarlierSweepComesBackWithoutComputingAndAnInterruptedOneStillResumes() throws IOException {
        cancel(squares.plan(1), "results", 200);
        Squares other = new Squares(30);
        run(other.plan(1));
        assertWhole(run(squares.plan(1)));
        run(other.plan(1));
        assertThat(other.computed).hasValue(30);
        assertThat(Files.readString(folder.resolve("results.csv"))).isEqualTo(other.resultsCsv());
        assertThat(query("select count(*) from results")).isEqualTo("30");
    }

    @Test
    void theOldFilesAndViewsStandUntilTheNewResultsAreWhole() throws IOException {
        SweepSummary old = run(squares.plan(1));
        cancel(new Squares(900).plan(1), "results", 100);
        assertWhole(old);
    }

    @Test
    void filesThatEpisweepDidNotWriteAreNeverLost() throws IOException {
        Files.writeString(folder.resolve("thirds.csv"), "mine");
        Files.writeString(folder.resolve("summary.csv"), "mine too");
        run(squares.plan(1, DOUBLED));
        assertThat(watcher.warnings).singleElement().asString().contains("kept as thirds.csv.bak");
        assertWhole(Runner.run(squares.plan(1), new RunOptions(folder, 2, true, Optional.empty()), watcher.listener));
        assertThat(squares.computed).hasValue(1200);
        assertThat(folder.resolve("doubled.csv")).doesNotExist();
        assertThat(folder.resolve("thirds.csv.bak")).hasContent("mine");
        assertThat(folder.resolve("summary.csv")).hasContent("mine too");
    }

    @Test
    void aCopyWithoutTheHiddenFolderStillKnowsItsFiles() throws IOException {
        run(squares.plan(1, DOUBLED));
        Files.delete(folder.resolve(".episweep/files"));
        run(squares.plan(2));
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(".episweep", "episweep.mv.db", "results.csv", "thirds.csv");
    }

    @Test
    void rowsThatChangedInTheDatabaseAreNotExportedAsIfTheyHadNot() throws IOException {
        run(squares.plan(1));
        change("UPDATE RESULTS_1 SET SQUARE = 5 WHERE RUN = 2");
        Files.delete(folder.resolve("results.csv"));
        assertThatThrownBy(() -> run(squares.plan(1)))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("no longer those that were stored");
        assertThat(folder.resolve("results.csv")).doesNotExist();
    }

    @Test
    void rowsThatChangedDuringAnInterruptionDoNotReachALaterStage() {
        cancel(squares.plan(1, DOUBLED), "results", 200);
        change("UPDATE RESULTS_1 SET SQUARE = 5 WHERE RUN = 2");
        assertThatThrownBy(() -> run(squares.plan(1, DOUBLED))).hasMessageContaining("results_1 are no longer");
        assertThat(folder.resolve("doubled.csv")).doesNotExist();
    }

    @Test
    void aSweepResumesFromItsCheckpointsWhenSpringsTablesAreMadeAnew() throws IOException {
        cancel(squares.plan(1, DOUBLED), "doubled", 100);
        change("DROP SEQUENCE BATCH_JOB_INSTANCE_SEQ");
        assertWhole(run(squares.plan(1, DOUBLED)));
        assertThat(squares.computed).hasValue(600);
        assertThat(query("select count(*) from doubled")).isEqualTo("600");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE BATCH_JOB_EXECUTION SET STATUS = 'STARTED'; UPDATE BATCH_STEP_EXECUTION SET STATUS = 'STARTED'",
                "UPDATE BATCH_JOB_EXECUTION SET STATUS = 'UNKNOWN'; UPDATE BATCH_STEP_EXECUTION SET STATUS = 'UNKNOWN'",
                "DELETE FROM BATCH_STEP_EXECUTION_CONTEXT; DELETE FROM BATCH_STEP_EXECUTION;"
                        + " DELETE FROM BATCH_JOB_EXECUTION_CONTEXT; DELETE FROM BATCH_JOB_EXECUTION_PARAMS;"
                        + " DELETE FROM BATCH_JOB_EXECUTION"
            })
    void itResumesFromEachStateThatACrashCanLeaveSpringIn(String state) throws IOException {
        cancel(squares.plan(1), "results", 100);
        change(state);
        assertWhole(run(squares.plan(1)));
    }

    @Test
    void itResumesAfterACrashBetweenTheLastStepAndTheViews() throws IOException {
        run(squares.plan(1));
        change("DROP VIEW RESULTS; UPDATE SWEEPS SET FINISHED = NULL; UPDATE EPISWEEP SET LATEST_SWEEP = NULL");
        assertWhole(run(squares.plan(1)));
        assertThat(squares.computed).hasValue(600);
    }

    @Test
    void aJobThatCannotFitTheDiskIsWarnedOfBeforeARowIsStored() {
        Watcher stopper = new Watcher(progress -> progress.done() > 0);
        assertThatThrownBy(() -> Runner.run(new Squares(1L << 50).plan(1), new RunOptions(folder, 2), stopper.listener))
                .isInstanceOf(CancellationException.class);
        assertThat(stopper.warnings).singleElement().asString().contains("GB more, and the disk has");
    }

    @Test
    void theWarmUpJobCompletes() {
        assertThatCode(WarmUp::run).doesNotThrowAnyException();
    }

    @Test
    void aStageThatCouldNotBeBuiltIsTriedAgain() throws IOException {
        Stage broken = new Stage.Tables("doubled", earlier -> {
            throw new ArithmeticException("not today");
        });
        assertThatThrownBy(() -> run(squares.plan(1, broken))).hasMessage("not today");
        assertWhole(run(squares.plan(1, DOUBLED)));
        assertThat(squares.computed).hasValue(600);
    }

    @Test
    void filesThatWereNotYetPlacedWhenTheirStepCompletedArePlacedAtTheEnd() throws IOException {
        cancel(squares.plan(1, DOUBLED), "doubled", 100);
        Files.move(folder.resolve("results.csv"), folder.resolve(".episweep/results.csv.part"));
        Files.delete(folder.resolve("thirds.csv"));
        Files.delete(folder.resolve(".episweep/files"));
        assertWhole(run(squares.plan(1, DOUBLED)));
    }

    @Test
    void rowsOfAWriteThatNeverCommittedAreWrittenAgain() throws IOException {
        long stored = cancel(squares.plan(1), "results", 200);
        change("INSERT INTO RESULTS_1 (RUN, SQUARE) SELECT X, 0 FROM SYSTEM_RANGE(%d, %d)"
                .formatted(stored + 1, stored + 99));
        assertWhole(run(squares.plan(1)));
    }

    @Test
    void plainJdbcStoresWhatH2sOwnClassesDo() throws IOException {
        cancel(squares.plan(1, DOUBLED), "results", 200);
        System.setProperty("episweep.h2", "jdbc");
        try {
            assertWhole(run(squares.plan(1, DOUBLED)));
        } finally {
            System.clearProperty("episweep.h2");
        }
        String doubled = Files.readString(folder.resolve("doubled.csv"));
        for (String name : List.of("results.csv", "thirds.csv", "doubled.csv")) {
            Files.delete(folder.resolve(name));
        }
        assertWhole(run(squares.plan(1, DOUBLED)));
        assertThat(Files.readString(folder.resolve("doubled.csv"))).isEqualTo(doubled);
    }

    @Test
    void theRunsMayComeFromAnotherSource() throws IOException {
        Squares elsewhere = new Squares(600);
        RunOptions options = new RunOptions(folder, 1).on(unused -> new LocalWorkers(elsewhere, 2));
        assertWhole(Runner.run(squares.plan(1), options, watcher.listener));
        assertThat(squares.computed).hasValue(0);
    }
}
