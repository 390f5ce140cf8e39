package episweep.batch;

import episweep.store.Database;
import episweep.store.OutputFolder;
import episweep.store.StoredSweep;

/** A sweep that is open in its locked folder, and whoever is watching it. */
record Session(Plan plan, OutputFolder folder, Database database, StoredSweep sweep, RunListener listener) {
    boolean cancelled() {
        return listener.cancelled();
    }

    void write(Stage.Document document) {
        folder.place(sweep.key(), document.name(), document.text().apply(new Earlier(plan, sweep, listener::warning)));
    }

    /** Puts back each file of a computed sweep that is not in the folder. */
    void restoreFiles() {
        sweep.restoreFiles(folder, this::cancelled);
        plan.documents().stream()
                .filter(document -> !folder.holds(sweep.key(), document.name()))
                .forEach(this::write);
    }

    Summary summary(boolean alreadyFinished) {
        return new Summary(
                folder.path(), sweep.status(), alreadyFinished, sweep.regimes(), sweep.messages(), folder.files());
    }
}
