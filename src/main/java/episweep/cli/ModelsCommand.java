package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.input.model.Model;
import episweep.input.model.Models;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "models", description = "List the built-in models, or print the file of one.")
final class ModelsCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The model to print, as a start for your own.")
    @Nullable
    String name;

    @Override
    public Integer call() {
        if (name != null) {
            out().print(Models.text(name));
            return Exit.DONE;
        }
        for (String builtIn : Models.builtIn()) {
            Model model = Models.load(builtIn, Path.of(""));
            out().printf(Locale.ROOT, "%-11s %s\n", builtIn, model.heading().about());
        }
        return Exit.DONE;
    }
}
