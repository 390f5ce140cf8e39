package episweep.cli;

import episweep.batch.ReportStage;
import episweep.batch.RunListener;
import episweep.batch.Runner;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write report.html for an output folder's latest sweep, and print its path.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The output folder.")
    Path path = Path.of("");

    @Override
    public Integer call() {
        RunListener listener = new RunListener() {
            @Override
            public void warning(String message) {
                err().println("warning: " + message);
            }
        };
        out().print(Runner.write(path, ReportStage.DOCUMENT, listener) + "\n");
        return Exit.DONE;
    }
}
