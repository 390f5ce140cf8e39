package episweep.batch;

import episweep.batch.spring.BatchRepository;
import episweep.batch.step.LocalWorkers;
import episweep.batch.step.RunListener;
import episweep.batch.step.StageProgress;
import episweep.batch.step.TableStep;
import episweep.batch.step.Workers;
import episweep.output.report.FinishedSweep;
import episweep.output.store.StoredSweep;
import episweep.output.store.SweepStatus;
import episweep.output.store.Verification;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.StorageException;
import episweep.output.text.Prose;
import episweep.sweep.Shard;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.fit.StoredFit.FitRow;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.batch.core.step.Step;

/** One command's work on one sweep, whose folder it has locked. */
final class SweepExecution {
    private final JobPlan plan;
    private final StoredSweep sweep;
    private final RunListener listener;

    /** Whether every stored row was either written by this command or checked by it. */
    private boolean trusted;

    SweepExecution(JobPlan plan, StoredSweep sweep, RunListener listener) {
        this.plan = plan;
        this.sweep = sweep;
        this.listener = listener;
    }

    /** Runs the plan's stages as the steps of a Spring Batch job, from where an earlier execution left them. */
    void compute(BatchRepository repository, RunOptions options) {
        trusted = sweep.tables().isEmpty();
        try {
            repository.run(
                    sweep.id(),
                    plan.stages().stream()
                            .map(stage -> step(stage, options, repository))
                            .toList());
        } catch (RuntimeException fault) {
            // An interrupt can end a step in many ways, all of which mean the same.
            throw !(fault instanceof StorageException) && listener.cancelled() ? new CancellationException() : fault;
        }
    }

    private Step step(Stage stage, RunOptions options, BatchRepository repository) {
        if (stage instanceof Stage.Tables tables) {
            Function<Computation, Workers> local = computation -> new LocalWorkers(computation, options.threads());
            boolean runs = stage.name().equals(Table.RESULTS);
            return new TableStep(
                    stage.name(),
                    tell -> tables.build().apply(new Stage.Inputs(this::storedTable, tell, options)),
                    runs ? sweep.key().shard() : Shard.WHOLE,
                    runs ? options.cluster().orElse(local) : local,
                    sweep,
                    repository,
                    listener);
        }
        return repository.taskletStep(stage.name(), () -> {
            new StageProgress(stage.name(), new Range(0, 1), sweep.folder(), listener).report(0);
            write((Stage.Document) stage);
        });
    }

    /** Says that the caller has checked the stored rows. */
    void trust() {
        trusted = true;
    }

    /** Checks the rows that earlier commands stored, before anything is made of them. */
    private void verifyOnce() {
        if (!trusted) {
            Verification.requireUnchanged(sweep, listener::cancelled);
            trusted = true;
        }
    }

    private synchronized Optional<StoredRows> storedTable(String name) {
        verifyOnce();
        return sweep.table(name).map(StoredRows.class::cast);
    }

    void write(Stage.Document document) {
        verifyOnce();
        SweepStatus status = sweep.status();
        Map<String, Optional<StoredRows>> tables = new ConcurrentHashMap<>();
        FinishedSweep finished = new FinishedSweep(
                StoredFit.fitted(plan.job(), name -> storedTable(name).orElseThrow()),
                plan.text(),
                status.version(),
                sweep.key().hash(),
                status.counts().failed(),
                status.counts().regimes(),
                sweep.messages(),
                name -> tables.computeIfAbsent(name, this::storedTable));
        sweep.folder().place(sweep.key(), document.name(), document.text().apply(finished));
    }

    /** Takes the files in the folder as this sweep's own, if the folder has lost its list of them. */
    void adoptFiles() {
        Stream<String> tables = sweep.fileNames().stream();
        sweep.folder()
                .adopt(
                        sweep.key(),
                        Stream.concat(tables, plan.documents().stream().map(Stage::name))
                                .toList());
    }

    /** Puts back each file of a computed sweep that is not in the folder, unless the sweep has lost rows. */
    void restoreFiles() {
        Verification.requireComplete(sweep);
        sweep.restoreFiles(listener::cancelled);
        plan.documents().stream()
                .filter(document -> !sweep.folder().holds(sweep.key(), document.name()))
                .forEach(this::write);
    }

    /** None if the job has no fit. */
    List<FitRow> fits() {
        return plan.job().fit().isEmpty()
                ? List.of()
                : new StoredFit(plan.job(), name -> sweep.table(name).orElseThrow()).fits();
    }

    /** The runs of an epidemic that have no regime are those in which its {@code solve} found nothing. */
    private List<String> unsolved(SweepStatus status) {
        long runs = status.runsHere().size();
        long unsolved = runs
                - status.counts().regimes().values().stream()
                        .mapToLong(Long::longValue)
                        .sum();
        return plan.job().solve().isPresent()
                        && !plan.job().model().infection().infected().isEmpty()
                        && unsolved > 0
                ? List.of("solve found no solution in " + Prose.count(unsolved) + " of " + Prose.runs(runs)
                        + "; each one's note says why")
                : List.of();
    }

    SweepSummary summary(boolean alreadyFinished) {
        SweepStatus status = sweep.status();
        return new SweepSummary(
                status.name(),
                sweep.key().shard(),
                status.runsHere().size(),
                status.counts(),
                alreadyFinished,
                plan.newInfections(),
                fits(),
                Stream.of(plan.warnings(), sweep.messages(), unsolved(status))
                        .flatMap(List::stream)
                        .toList(),
                sweep.folder().path().toString(),
                Stream.concat(sweep.folder().files().stream(), Stream.of(OutputFolder.DATABASE))
                        .toList());
    }
}
