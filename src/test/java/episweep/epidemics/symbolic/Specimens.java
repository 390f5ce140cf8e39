package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.epidemics.symbolic.reproduction.ParameterSensitivity;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Settings;
import java.nio.file.Path;
import java.util.List;

/** The built-in models and those among this package's resources, with settings as in "tb omega2=0". */
public final class Specimens {
    private static final Path FOLDER = Path.of("src/test/resources/episweep/symbolic");

    private Specimens() {}

    public static Model model(String nameAndSettings) {
        List<String> words = List.of(nameAndSettings.split(" ", -1));
        String name = words.get(0);
        return Settings.apply(
                Models.load(Models.builtIn().contains(name) ? name : name + ".yaml", FOLDER),
                words.subList(1, words.size()));
    }

    static SymbolicAnalysis analysis(String nameAndSettings) {
        return analysis(model(nameAndSettings));
    }

    static SymbolicAnalysis analysis(Model model) {
        return new SymbolicAnalysis(model, SymbolicAnalysis.TIME_LIMIT);
    }

    static Expr formula(SymbolicAnalysis analysis) {
        return analysis.reproductionNumber().orElseThrow().formula().orElseThrow();
    }

    static ParameterSensitivity.Result sensitivity(SymbolicAnalysis analysis, String parameter) {
        return analysis.sensitivities().stream()
                .filter(sensitivity -> sensitivity.parameter().equals(parameter))
                .findFirst()
                .orElseThrow();
    }

    static double weight(SteadyState equilibrium, String compartment) {
        return equilibrium.global().weights().getOrDefault(compartment, 0.0);
    }

    static List<String> texts(List<SymbolicAnalysis.Bound> bounds) {
        return bounds.stream()
                .map(bound -> Printer.text(bound.sum())
                        + (bound.equal() ? " = " : " <= ")
                        + bound.formula().map(Printer::text).orElse("?"))
                .toList();
    }
}
