package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.model.Model.Parameter;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** What declaring a name involves, in a model and in a job alike. */
public final class Declarations {
    public static final List<String> PARAMETER_KEYS = List.of("value", "about", "min", "max");

    private Declarations() {}

    /** Refuses a name that no formula could refer to. */
    public static String name(Phrase name) {
        Limit.NAME_LENGTH.check(name.text().length(), name::where);
        if (!Parser.isName(name.text())) {
            throw name.fault(name.quoted() + " cannot be a name", "use letters, digits and _, and start with a letter");
        }
        return name.text();
    }

    static Parameter parameter(YamlNode.Entry entry, Scope scope) {
        String what = "the parameter " + entry.key().quoted();
        if (!entry.value().isMapping()) {
            if (entry.value().isList()) {
                throw entry.value()
                        .fault(what + " must have one value", "to try several, list them under a job's sweep");
            }
            Expr value = Parser.constant(entry.value().phrase(what), scope, what);
            return new Parameter(entry.name(), value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, "");
        }
        YamlNode.Fields fields = entry.value().fields(what, PARAMETER_KEYS);
        Expr value = Parser.constant(fields.required("value", "0.1").phrase(what), scope, what);
        double min = fields.get("min")
                .map(node -> Parser.number(node.phrase("min"), "min"))
                .orElse(Double.NEGATIVE_INFINITY);
        double max = fields.get("max")
                .map(node -> Parser.number(node.phrase("max"), "max"))
                .orElse(Double.POSITIVE_INFINITY);
        if (min > max) {
            throw entry.value()
                    .fault(
                            what + " has a min of " + Numbers.typed(min) + ", above its max of " + Numbers.typed(max),
                            "");
        }
        return new Parameter(entry.name(), value, min, max, fields.prose("about"));
    }

    /**
     * Puts each after those that it uses, and otherwise keeps their order.
     *
     * @param blame the place to show for a cycle through these names
     */
    static <T> List<T> ordered(
            List<T> items, Function<T, String> name, Function<T, Expr> formula, Function<List<String>, Phrase> blame) {
        Map<String, T> byName = new LinkedHashMap<>();
        items.forEach(item -> byName.put(name.apply(item), item));
        List<T> ordered = new ArrayList<>();
        Set<String> done = new HashSet<>();
        Set<String> open = new LinkedHashSet<>();
        Deque<String> path = new ArrayDeque<>();
        Deque<Iterator<String>> pending =
                new ArrayDeque<>(List.of(byName.keySet().iterator()));
        while (!path.isEmpty() || pending.element().hasNext()) {
            if (!pending.element().hasNext()) {
                pending.pop();
                String finished = path.pop();
                open.remove(finished);
                done.add(finished);
                ordered.add(Objects.requireNonNull(byName.get(finished)));
                continue;
            }
            String next = pending.element().next();
            T item = byName.get(next);
            if (item != null && !done.contains(next)) {
                if (!open.add(next)) {
                    List<String> cycle = open.stream()
                            .dropWhile(other -> !other.equals(next))
                            .toList();
                    throw blame.apply(cycle)
                            .fault(
                                    "\"" + next + "\" is defined through itself, in the cycle "
                                            + String.join(" -> ", cycle) + " -> " + next,
                                    "give " + (cycle.size() == 1 ? "it" : "one of them")
                                            + " a value that does not depend on itself");
                }
                path.push(next);
                pending.push(formula.apply(item).symbols().iterator());
            }
        }
        return List.copyOf(ordered);
    }
}
