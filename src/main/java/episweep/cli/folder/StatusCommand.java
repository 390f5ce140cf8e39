package episweep.cli.folder;

import episweep.cli.console.Exit;
import episweep.cli.console.Formats;
import episweep.output.store.Catalog;
import episweep.output.store.StoredSweep;
import episweep.output.store.SweepStatus;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.Progress;
import episweep.output.store.folder.StorageException;
import episweep.output.text.Prose;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "status", description = "Show how far a run is, or the sweeps that a folder holds.")
public final class StatusCommand extends FolderCommand {

    @Override
    public Integer call() {
        OutputFolder folder;
        try {
            folder = OutputFolder.forReading(path);
        } catch (StorageException.Busy running) {
            out().print("running: "
                    + Progress.posted(path).map(Formats::progress).orElse("starting") + "\n");
            return Exit.DONE;
        }
        try (folder;
                Catalog catalog = Catalog.forReading(folder)) {
            int latest = catalog.latest().map(StoredSweep::id).orElse(0);
            List<StoredSweep> history = catalog.history();
            history.forEach(sweep -> out().print(describe(sweep.status(), sweep.id() == latest)));
            if (history.isEmpty()) {
                out().print("no sweep has started here\n");
            }
        }
        return Exit.DONE;
    }

    private static String describe(SweepStatus sweep, boolean latest) {

        String state = sweep.finished().isPresent()
                ? "finished" + (latest ? " (latest)" : "") + ", "
                : "interrupted, " + Prose.count(sweep.runsDone()) + " of ";
        return "sweep " + sweep.id() + ": "
                + Formats.sweep(sweep.name(), sweep.key().shard()) + ", " + state
                + Prose.runs(sweep.runsHere().size()) + ", "
                + Prose.count(sweep.counts().failed()) + " failed\n"
                + "  started " + toSeconds(sweep.started())
                + sweep.finished().map(end -> ", ended " + toSeconds(end)).orElse("")
                + ", model " + sweep.model() + ", episweep " + sweep.version() + "\n";
    }

    private static Instant toSeconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }
}
