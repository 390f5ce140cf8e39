package episweep.cli.folder;

import episweep.batch.step.RunListener;
import episweep.cli.console.ProgressDisplay;
import episweep.cli.console.Subcommand;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A command whose first argument is an output folder. */
abstract class FolderCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The output folder.")
    Path path = Path.of("");

    /** Shows warnings, and nothing else. */
    final RunListener listener() {
        return new RunListener(progress -> {}, new ProgressDisplay(err(), true)::warning, () -> false);
    }
}
