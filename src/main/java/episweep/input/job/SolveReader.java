package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Settings;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a job's {@code solve}. The model must follow its {@link #name}, so that is read first. */
final class SolveReader {
    static final List<String> KEYS = List.of("vary", "between", "so_that");

    private static final Pattern EQUATION = Pattern.compile("(?s)([^=<>!]+)==?(.+)");

    final String name;

    private final YamlNode.Fields fields;

    /** Refuses a name that the job gives its values in another way. */
    SolveReader(YamlNode node, Settings settings, List<String> variedOtherwise) {
        fields = node.fields("\"solve\"", KEYS);
        Phrase written = fields.required("vary", "beta").phrase("\"vary\"");
        name = settings.target(written);
        for (String other : variedOtherwise) {
            if (other.equals(name) || other.startsWith(name + "[") || name.startsWith(other + "[")) {
                throw written.fault(
                        written.quoted() + " is solved for here, but the job also varies or controls \"" + other + "\"",
                        "keep one of the two");
            }
        }
        settings.setting(name).ifPresent(set -> {
            throw set.fault(
                    written.quoted() + " is set here, but the job solves for it on line "
                            + written.where().line(),
                    "this value would never be used; keep one of the two");
        });
    }

    Solve read(Model model, DesignReader designReader, Design design) {
        YamlNode between = fields.required("between", "[0, 1]");
        if (!between.isList() || between.items(2).size() != 2) {
            throw between.fault("\"between\" needs the two ends of a range", "write [low, high]");
        }
        List<Expr> ends = between.items(2).stream()
                .map(end -> Parser.constant(end.phrase("\"between\""), model.scope(), "\"between\""))
                .toList();
        Set<Expr> moving =
                FormulaDependencies.dependents(model, ends, term -> term.name().equals(name));
        if (ends.stream().anyMatch(moving::contains)) {
            throw between.fault("\"between\" depends on \"" + name + "\" itself", "use numbers and other parameters");
        }
        Experiment.Bounded range = new Experiment.Bounded(name, ends.get(0), ends.get(1));
        designReader.checkRange(model, design, range, " end of the range of \"" + name + "\"", between);
        Phrase equation = fields.required("so_that", "r0 = 1").phrase("\"so_that\"");
        Matcher sides = EQUATION.matcher(equation.text());
        if (!sides.matches() || !Parser.isName(sides.group(1).strip())) {
            throw equation.fault(
                    "\"so_that\" needs a column of the results, an = and a formula of parameters",
                    "write so_that: r0 = 1; for a formula of the run, name it under outputs");
        }
        return new Solve(
                range,
                equation.part(0, sides.end(1)),
                Parser.constant(
                        equation.part(sides.start(2), sides.end(2)), model.scope(), "the right side of \"so_that\""));
    }
}
