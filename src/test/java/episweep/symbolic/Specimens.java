package episweep.symbolic;

import episweep.expression.Expr;
import episweep.expression.Printer;
import episweep.model.Model;
import episweep.model.Models;
import episweep.model.Settings;
import episweep.symbolic.Analysis.Influence;
import episweep.symbolic.Analysis.SteadyState;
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

    static Analysis analysis(String nameAndSettings) {
        return Analysis.of(model(nameAndSettings));
    }

    static Expr formula(Analysis analysis) {
        return analysis.reproduction().orElseThrow().formula().orElseThrow();
    }

    static double value(Expr formula, Model model) {
        Map<String, Double> values = model.defaults();
        return formula.evaluate(0, name -> Objects.requireNonNull(values.get(name)));
    }

    static Influence influence(Analysis analysis, String parameter) {
        return analysis.influences().stream()
                .filter(influence -> influence.parameter().equals(parameter))
                .findFirst()
                .orElseThrow();
    }

    static double weight(SteadyState equilibrium, String compartment) {
        return equilibrium.global().function().orElseThrow().weights().stream()
                .filter(weight -> weight.compartment().equals(compartment))
                .mapToDouble(Analysis.Weight::value)
                .sum();
    }

    static List<String> texts(List<Analysis.Bound> bounds) {
        return bounds.stream()
                .map(bound -> Printer.text(bound.sum())
                        + (bound.equal() ? " = " : " <= ")
                        + bound.formula().map(Printer::text).orElse("?"))
                .toList();
    }
}
