package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.epidemics.symbolic.SymbolicAnalysis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "analyze",
        description = "Derive a model's R0, equilibria, thresholds and stability.",
        sortOptions = false)
final class AnalyzeCommand extends Subcommand {
    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public Integer call() {
        SymbolicAnalysis analysis = new SymbolicAnalysis(model.model(), SymbolicAnalysis.TIME_LIMIT);
        out().print(json ? AnalysisJson.write(analysis) : new AnalysisText(analysis).write());
        out().flush();
        return Exit.DONE;
    }
}
