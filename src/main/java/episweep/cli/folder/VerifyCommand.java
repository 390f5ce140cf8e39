package episweep.cli.folder;

import episweep.cli.console.Exit;
import episweep.output.store.Catalog;
import episweep.output.store.LatestViews;
import episweep.output.store.StoredSweep;
import episweep.output.store.StoredTable;
import episweep.output.store.Verification;
import episweep.output.text.Prose;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "verify", description = "Check every stored row of an output folder against its checksum.")
public final class VerifyCommand extends FolderCommand {
    @Override
    public Integer call() {
        int code = Exit.DONE;
        try (Catalog catalog = Catalog.forReading(path)) {
            for (StoredSweep sweep : catalog.history()) {
                List<String> faults = Verification.faults(sweep);
                faults.forEach(fault -> err().println(path + ": " + fault));
                if (faults.isEmpty()) {
                    long rows =
                            sweep.tables().stream().mapToLong(StoredTable::size).sum();
                    out().print("sweep " + sweep.id() + ": " + Prose.count(rows)
                            + (rows == 1 ? " row is as it was" : " rows are as they were") + " stored\n");
                    out().flush();
                } else {
                    code = Exit.FAULT;
                }
            }
            for (String view : catalog.latest().map(LatestViews::notShown).orElse(List.of())) {
                err().println(path + ": the view " + view
                        + " does not show the latest sweep; run the job again to restore it");
                code = Exit.FAULT;
            }
        }
        return code;
    }
}
