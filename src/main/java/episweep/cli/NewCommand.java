package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.input.job.ModelFile;
import episweep.input.model.Model;
import episweep.input.model.Model.Parameter;
import episweep.input.sbml.SbmlModel;
import episweep.input.text.Numbers;
import episweep.input.text.YamlText;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "new", description = "Print a job for a model, to save and edit.")
final class NewCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", description = "A built-in model, or a YAML or SBML file.")
    String name = "";

    @Override
    public Integer call() {
        ModelFile file = ModelFile.load(name, Path.of(""));
        Model model = file.model();
        Map<String, Double> values = model.defaults();
        Optional<Parameter> swept = firstToSweep(model, values);
        StringBuilder job = new StringBuilder("# Save this as a .yaml file, and give it to \"episweep run\".\n");
        job.append("model:").append(reference(file)).append("\ntime: 365");
        job.append(comment(model.heading().timeUnit())).append('\n');
        swept.ifPresent(parameter -> job.append("sweep:\n  ")
                .append(parameter.name())
                .append(range(parameter, Objects.requireNonNull(values.get(parameter.name()))))
                .append(comment(parameter.about()))
                .append('\n'));
        job.append("# set:\n");
        for (Parameter parameter : model.parameters()) {
            if (swept.filter(parameter::equals).isEmpty()) {
                String value = Numbers.typed(Objects.requireNonNull(values.get(parameter.name())));
                job.append("#   " + parameter.name() + ": " + value + comment(parameter.about()) + "\n");
            }
        }
        out().print(job + "# trajectories: {every: 1}\n");
        return Exit.DONE;
    }

    /** SBML does not say who is infected, and a job without them has no R0. */
    private String reference(ModelFile file) {
        List<String> infected = file.sbml()
                .map(sbml -> sbml.proposedInfected(ImportCommand::prepareAnalysis))
                .orElse(List.of());
        return infected.isEmpty()
                ? " " + YamlText.value(name)
                : "\n  file: " + YamlText.value(name) + "\n  infected: " + YamlText.list(infected)
                        + comment(SbmlModel.PROPOSAL);
    }

    /** A rate of transmission if one is named as usual, else the first positive parameter that has room to vary. */
    private static Optional<Parameter> firstToSweep(Model model, Map<String, Double> values) {
        return model.parameters().stream()
                .filter(parameter -> parameter.min() < parameter.max())
                .filter(parameter -> values.getOrDefault(parameter.name(), 0.0) > 0)
                .min(Comparator.comparing(parameter -> !parameter.name().startsWith("beta")
                        && !parameter.name().startsWith("β")));
    }

    private static String range(Parameter parameter, double value) {
        return ": {from: " + Numbers.typed(Math.max(parameter.min(), value / 2)) + ", to: "
                + Numbers.typed(Math.min(parameter.max(), value * 2)) + ", points: 31}";
    }

    private static String comment(String text) {
        return text.isBlank() ? "" : "   # " + text.strip().replaceAll("\\s+", " ");
    }
}
