package episweep.cli.folder;

import episweep.batch.Runner;
import episweep.cli.console.Exit;
import picocli.CommandLine.Command;

@Command(name = "report", description = "Write report.html for an output folder's latest sweep, and print its path.")
public final class ReportCommand extends FolderCommand {

    @Override
    public Integer call() {
        out().print(Runner.report(path, listener()) + "\n");
        return Exit.DONE;
    }
}
