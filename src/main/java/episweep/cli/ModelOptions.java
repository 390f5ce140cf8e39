package episweep.cli;

import episweep.input.job.ModelFile;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code MODEL}, {@code --set} and {@code --infected}: a {@code @Mixin} for the commands that take one model. */
final class ModelOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A built-in model, or a YAML or SBML file.")
    String name = "";

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Change a parameter or an initial value.")
    List<String> sets = new ArrayList<>();

    @Option(
            names = "--infected",
            paramLabel = "A",
            split = ",(?![^\\[]*])",
            splitSynopsisLabel = ",",
            description = "The infected compartments.")
    List<String> infected = new ArrayList<>();

    ModelFile file() {
        ModelFile file = ModelFile.load(name, Path.of(""));
        Model model = infected.isEmpty() ? file.model() : Models.withInfected(file.model(), infected);
        return file.with(Settings.apply(model, sets));
    }

    Model model() {
        return file().model();
    }
}
