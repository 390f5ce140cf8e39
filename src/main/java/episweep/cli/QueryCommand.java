package episweep.cli;

import episweep.output.store.OutputFolder;
import episweep.output.store.Query;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Print the answer to a SELECT on an output folder, as CSV.")
final class QueryCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The output folder.")
    Path path = Path.of("");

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
