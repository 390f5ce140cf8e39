package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Settings;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode.Entry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Reads the lines under a job's {@code controls}. One such as {@code u[age]} makes a control of each element. */
final class ControlBounds {
    private final Model model;
    private final Settings settings;
    private final Set<String> controls = new HashSet<>();

    ControlBounds(Model model, Settings settings, List<Entry> lines) {
        this.model = model;
        this.settings = settings;
        for (Entry line : lines) {
            for (String name : settings.targets(line.key())) {
                if (!controls.add(name)) {
                    throw line.key().fault(line.key().quoted() + " is given twice", "keep one");
                }
            }
        }
    }

    /** The controls of one line, whose bounds are checked over the design. */
    List<Experiment.Bounded> read(Entry line, DesignReader reader, Design design) {
        List<String> names = settings.targets(line.key());
        String what = "a bound of " + line.key().quoted();
        if (names.stream().map(ArrayShape::bareName).anyMatch(model.scope()::isState)) {
            throw line.key().fault(line.key().quoted() + " is a compartment, and a control must be a parameter", "");
        }
        if (line.value().items().size() != 2) {
            throw line.value()
                    .fault("the control " + line.key().quoted() + " needs its two bounds", "write [low, high]");
        }
        List<Map<String, Expr>> both = line.value().items().stream()
                .map(end -> bound(line.key(), names.get(0), end.phrase(what), what))
                .toList();
        List<Experiment.Bounded> bounded = new ArrayList<>();
        for (String name : names) {
            List<Expr> ends = both.stream()
                    .map(each -> Objects.requireNonNull(each.get(name)))
                    .toList();
            Set<Expr> controlled = FormulaDependencies.dependents(model, ends, term -> controls.contains(term.name()));
            if (ends.stream().anyMatch(controlled::contains)) {
                throw line.value()
                        .fault(what + " depends on a control", "a bound may use only numbers and other parameters");
            }
            bounded.add(new Experiment.Bounded(name, ends.get(0), ends.get(1)));
            reader.checkRange(
                    model,
                    design,
                    bounded.get(bounded.size() - 1),
                    " bound of the control \"" + name + "\"",
                    line.value());
        }
        return bounded;
    }

    /** One bound, for each control of a line. */
    private Map<String, Expr> bound(Phrase left, String first, Phrase formula, String what) {
        String array = ArrayShape.bareName(first);
        return array.equals(first)
                ? Map.of(first, Parser.constant(formula, model.scope(), what))
                : model.strata()
                        .orElseThrow()
                        .line(left, model.scope().shapes().of(array), formula, what)
                        .formulas();
    }
}
