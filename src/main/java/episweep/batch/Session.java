package episweep.batch;

import episweep.store.Database;
import episweep.store.OutputFolder;
import episweep.store.Progress;
import episweep.store.StoredSweep;
import java.time.Duration;

/** A sweep that is open in its locked folder, and whoever is watching it. */
final class Session {
    private static final long POST_NANOS = Duration.ofMillis(500).toNanos();

    private final Plan plan;
    private final OutputFolder folder;
    private final Database database;
    private final StoredSweep sweep;
    private final RunListener listener;
    private long lastPost = System.nanoTime() - POST_NANOS;
    private boolean interrupted;

    Session(Plan plan, OutputFolder folder, Database database, StoredSweep sweep, RunListener listener) {
        this.plan = plan;
        this.folder = folder;
        this.database = database;
        this.sweep = sweep;
        this.listener = listener;
    }

    Plan plan() {
        return plan;
    }

    OutputFolder folder() {
        return folder;
    }

    Database database() {
        return database;
    }

    StoredSweep sweep() {
        return sweep;
    }

    RunListener listener() {
        return listener;
    }

    /** An interrupt cancels too. It is held back until the end, since it would close any channel in use. */
    boolean cancelled() {
        interrupted |= Thread.interrupted();
        return interrupted || listener.cancelled();
    }

    void noteInterrupt() {
        interrupted = true;
    }

    void restoreInterrupt() {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    void report(Progress progress) {
        if (System.nanoTime() - lastPost >= POST_NANOS || progress.perSecond() == 0) {
            progress.post(folder);
            lastPost = System.nanoTime();
        }
        listener.progress(progress);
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
