package episweep.batch;

import episweep.output.store.Database;
import episweep.output.store.OutputFolder;
import episweep.output.store.StoredSweep;
import java.util.stream.Stream;

/** A sweep that is open in its locked folder, and whoever is watching it. */
record Session(JobPlan plan, OutputFolder folder, Database database, StoredSweep sweep, RunListener listener) {
    boolean cancelled() {
        return listener.cancelled();
    }

    void write(Stage.Document document) {
        folder.place(
                sweep.key(), document.name(), document.text().apply(new StageInputs(plan, sweep, listener::warning)));
    }

    /** Puts back each file of a computed sweep that is not in the folder. */
    void restoreFiles() {
        sweep.restoreFiles(folder, this::cancelled);
        plan.documents().stream()
                .filter(document -> !folder.holds(sweep.key(), document.name()))
                .forEach(this::write);
    }

    SweepSummary summary(boolean alreadyFinished) {
        return new SweepSummary(
                folder.path(),
                sweep.status(),
                alreadyFinished,
                sweep.regimes(),
                Stream.concat(plan.job().model().warnings().stream(), sweep.messages().stream())
                        .toList(),
                folder.files());
    }
}
