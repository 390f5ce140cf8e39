package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Where the lines and the terms of a model were written, for a fault that shows only once the model is whole. */
final class Origins {
    private final Location model;
    private final Map<String, Phrase> lines = new HashMap<>();
    private final Map<Expr, Supplier<Location>> terms = new HashMap<>();

    /** The names that the formulas use as values. Those that are not declared are indices. */
    private final Set<String> used = new HashSet<>();

    Origins(Location model) {
        this.model = model;
    }

    Origins copy() {
        Origins copy = new Origins(model);
        copy.lines.putAll(lines);
        copy.terms.putAll(terms);
        copy.used.addAll(used);
        return copy;
    }

    /** Notes the line that declares or sets a parameter, a compartment or a definition. */
    void add(LeftSide line) {
        lines.put(line.name(), line.written());
    }

    /** Notes where a formula's terms stand, unless they were met before. The items of a list count as one. */
    Expr add(Expr formula, Supplier<Location> where) {
        for (Expr term : Expr.postOrder(List.of(formula), node -> node.op() != Op.LIST)) {
            terms.putIfAbsent(term, where);
        }
        used.addAll(WrittenModel.namesIn(formula));
        Limit.MODEL_TERMS.check(terms.size(), where);
        return formula;
    }

    boolean uses(String name) {
        return used.contains(name);
    }

    /** The line whose left side has this one spelling. */
    Phrase line(String name) {
        return lines.getOrDefault(name, new Phrase(name, index -> model));
    }

    Location of(Expr term) {
        return terms.getOrDefault(term, () -> model).get();
    }
}
