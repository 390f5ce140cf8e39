package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.epidemics.point.PointEvaluator;
import episweep.input.job.ModelFile;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.sbml.SbmlModel;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Print an SBML model as a model file, to save and edit.")
final class ImportCommand extends Subcommand {
    @Parameters(paramLabel = "FILE.xml", description = "An SBML file of Level 2 or 3.")
    String name = "";

    @Option(
            names = "--infected",
            paramLabel = "A",
            split = ",",
            description = "The infected compartments (default: a proposal from the model's structure).")
    List<String> infected = new ArrayList<>();

    @Override
    public Integer call() {
        SbmlModel sbml = ModelFile.load(name, Path.of(""))
                .sbml()
                .orElseThrow(() -> new InputException(
                        Location.of(name), "this is a model file already", "import takes a .xml or .sbml file"));
        String text = sbml.modelFile(infected, ImportCommand::prepareAnalysis);
        out().print(text);
        out().flush();
        try {
            Models.parse(text, "the model file");
        } catch (InputException e) {
            // Model files refuse a few things that SBML allows, such as a rate that lasts an instant.
            err().println("edit this before using it:\n" + e.getMessage());
            return Exit.BAD_INPUT;
        }
        return Exit.DONE;
    }

    /** Does what a job does before its first run, and so refuses the same lists of infected. */
    static void prepareAnalysis(Model model) {
        PointEvaluator.of(Experiment.of(model, List.of()), 1);
    }
}
