package episweep.cli.folder;

import episweep.batch.Pruning;
import episweep.cli.console.Exit;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.output.store.folder.ByteCount;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "prune", description = "Remove an output folder's older sweeps, and give their space back.")
public final class PruneCommand extends FolderCommand {
    @Option(names = "--keep", paramLabel = "N", description = "How many finished sweeps stay (default: 1).")
    int keep = 1;

    @Override
    public Integer call() {
        if (keep < 1) {
            throw new InputException(
                    Location.of("--keep"),
                    "it must be at least 1, not " + keep,
                    "to remove every sweep, delete the folder");
        }
        Pruning pruning = Pruning.of(path, keep, listener());
        List<String> ids = pruning.removed().stream().map(String::valueOf).toList();
        String removed = ids.isEmpty() ? "no sweep" : (ids.size() == 1 ? "sweep " : "sweeps ") + String.join(", ", ids);
        err().println("removed " + removed + "; the database went from "
                + ByteCount.text((double) pruning.bytesBefore()) + " to "
                + ByteCount.text((double) pruning.bytesAfter()));
        return Exit.DONE;
    }
}
