package episweep.cli;

import episweep.output.store.Catalog;
import episweep.output.store.Database;
import episweep.output.store.OutputFolder;
import episweep.output.store.Progress;
import episweep.output.store.StorageException;
import episweep.output.store.SweepStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show how far a run is, or the sweeps that a folder holds.")
final class StatusCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The output folder.")
    Path path = Path.of("");

    @Override
    public Integer call() {
        OutputFolder folder;
        try {
            folder = OutputFolder.forReading(path);
        } catch (StorageException.Busy running) {
            out().print("running: "
                    + Progress.posted(path).map(Wording::progress).orElse("starting") + "\n");
            return Exit.DONE;
        }
        try (folder;
                Database database = Database.forReading(folder)) {
            Catalog catalog = new Catalog(database);
            int latest = catalog.latest().map(sweep -> sweep.status().id()).orElse(0);
            List<SweepStatus> history = catalog.history();
            history.forEach(sweep -> out().print(describe(sweep, sweep.id() == latest)));
            if (history.isEmpty()) {
                out().print("no sweep has started here\n");
            }
        }
        return Exit.DONE;
    }

    private static String describe(SweepStatus sweep, boolean latest) {
        String shard =
                sweep.key().shard().isWhole() ? "" : ", shard " + sweep.key().shard();
        String state = sweep.finished().isPresent()
                ? "finished" + (latest ? " (latest)" : "") + ", "
                : "interrupted, " + Wording.count(sweep.runsDone()) + " of ";
        return "sweep " + sweep.id() + ": " + sweep.name() + shard + ", " + state + Wording.runs(sweep.runsHere())
                + ", "
                + Wording.count(sweep.runsFailed()) + " failed\n"
                + "  started " + toSeconds(sweep.started())
                + sweep.finished().map(end -> ", ended " + toSeconds(end)).orElse("")
                + ", model " + sweep.model() + ", episweep " + sweep.version() + "\n";
    }

    private static Instant toSeconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }
}
