package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.SymbolicAnalysis.Influence;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The built-in models and those among this package's resources, with settings as in "tb omega2=0". */
final class Specimens {
    private static final Path FOLDER = Path.of("src/test/resources/episweep/symbolic");

    private Specimens() {}

    static Model model(String nameAndSettings) {
        List<String> words = List.of(nameAndSettings.split(" ", -1));
        String name = words.get(0);
        return Settings.apply(
                Models.load(Models.builtIn().contains(name) ? name : name + ".yaml", FOLDER),
                words.subList(1, words.size()));
    }

    static SymbolicAnalysis analysis(String nameAndSettings) {
        return SymbolicAnalysis.of(model(nameAndSettings));
    }

    static Expr formula(SymbolicAnalysis analysis) {
        return analysis.reproduction().orElseThrow().formula().orElseThrow();
    }

    static double value(Expr formula, Model model) {
        Map<String, Double> values = model.defaults();
        return formula.evaluate(0, name -> Objects.requireNonNull(values.get(name)));
    }

    static Influence influence(SymbolicAnalysis analysis, String parameter) {
        return analysis.influences().stream()
                .filter(influence -> influence.parameter().equals(parameter))
                .findFirst()
                .orElseThrow();
    }

    static double weight(SteadyState equilibrium, String compartment) {
        return equilibrium.global().function().orElseThrow().weights().stream()
                .filter(weight -> weight.compartment().equals(compartment))
                .mapToDouble(SymbolicAnalysis.Weight::value)
                .sum();
    }

    static List<String> texts(List<SymbolicAnalysis.Bound> bounds) {
        return bounds.stream()
                .map(bound -> Printer.text(bound.sum())
                        + (bound.equal() ? " = " : " <= ")
                        + bound.formula().map(Printer::text).orElse("?"))
                .toList();
    }
}
