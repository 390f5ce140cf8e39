package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Puts each thing after those that it uses, and otherwise keeps their order. */
public final class TopologicalOrder {
    private TopologicalOrder() {}

    /**
     * A depth-first search with a stack of its own, since a chain may be thousands long.
     *
     * @param uses may also give things that are not among the items, which are passed over
     * @param refusal the message for the items of a cycle
     */
    public static <T> List<T> sorted(
            Collection<T> items, Function<T, Collection<T>> uses, Function<List<T>, InputException> refusal) {
        return search(items, uses, (path, repeated) -> {
            throw refusal.apply(
                    path.stream().dropWhile(item -> !item.equals(repeated)).toList());
        });
    }

    /** The same, but one item of each cycle comes before something that it uses. */
    static <T> List<T> sortedDespiteCycles(Collection<T> items, Function<T, Collection<T>> uses) {
        return search(items, uses, (path, repeated) -> {});
    }

    private static <T> List<T> search(
            Collection<T> items, Function<T, Collection<T>> uses, BiConsumer<Set<T>, T> onCycle) {
        Set<T> unvisited = new HashSet<>(items);
        Set<T> onPath = new LinkedHashSet<>();
        Deque<T> path = new ArrayDeque<>();
        Deque<Iterator<T>> remaining = new ArrayDeque<>(List.of(items.iterator()));
        List<T> sorted = new ArrayList<>();
        while (!path.isEmpty() || remaining.element().hasNext()) {
            if (!remaining.element().hasNext()) {
                remaining.pop();
                onPath.remove(path.element());
                sorted.add(path.pop());
                continue;
            }
            T next = remaining.element().next();
            if (onPath.contains(next)) {
                onCycle.accept(onPath, next);
            }
            if (unvisited.remove(next)) {
                onPath.add(next);
                path.push(next);
                remaining.push(uses.apply(next).iterator());
            }
        }
        return List.copyOf(sorted);
    }

    /** The phase that orders a model's parameters and definitions. {@code blame} gives the place to show for a cycle. */
    static Model of(Model model, Function<List<String>, Phrase> blame) {
        return model.with(
                model.compartments(),
                byFormula(model.parameters(), Model.Parameter::name, Model.Parameter::value, blame),
                byFormula(model.definitions(), Model.Assignment::name, Model.Assignment::value, blame));
    }

    private static <T> List<T> byFormula(
            List<T> items, Function<T, String> name, Function<T, Expr> formula, Function<List<String>, Phrase> blame) {
        Map<String, T> byName = new LinkedHashMap<>();
        items.forEach(item -> byName.put(name.apply(item), item));
        Function<String, T> named = key -> Objects.requireNonNull(byName.get(key));
        return sorted(
                        byName.keySet(),
                        key -> formula.apply(named.apply(key)).symbols(),
                        cycle -> circular(cycle, blame))
                .stream()
                .map(named)
                .toList();
    }

    private static InputException circular(List<String> cycle, Function<List<String>, Phrase> blame) {
        String first = cycle.get(0);
        String cause = "\"" + first + "\" is defined through itself, in the cycle " + String.join(" -> ", cycle);
        String hint = "give " + (cycle.size() == 1 ? "it" : "one of them") + " a value that does not depend on itself";
        return blame.apply(cycle).fault(cause + " -> " + first, hint);
    }
}
