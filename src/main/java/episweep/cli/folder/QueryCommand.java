package episweep.cli.folder;

import episweep.cli.console.Exit;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.query.Query;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Print the answer to a SELECT on an output folder, as CSV.")
public final class QueryCommand extends FolderCommand {

    @Parameters(
            index = "1",
            paramLabel = "SQL",
            description = "Such as \"select regime, count(*) from results group by regime\".")
    String sql = "";

    @Override
    public Integer call() throws IOException {
        try (OutputFolder folder = OutputFolder.forReading(path)) {
            Query.run(folder, sql, out());
        }
        return Exit.DONE;
    }
}
