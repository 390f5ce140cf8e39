package episweep.input.sbml;

import episweep.input.text.InputException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Orders things that SBML lets a file give in any order. */
final class Dependencies {
    private Dependencies() {}

    /** The items in their own order, but each after those of them that it uses. */
    static <T> List<T> sorted(Collection<T> items, Function<T, List<T>> uses, Function<T, InputException> circular) {
        Set<T> wanted = new HashSet<>(items);
        Set<T> opened = new HashSet<>();
        Set<T> done = new LinkedHashSet<>();
        Deque<T> path = new ArrayDeque<>();
        Deque<Iterator<T>> remaining = new ArrayDeque<>(List.of(items.iterator()));
        while (!path.isEmpty() || remaining.element().hasNext()) {
            if (!remaining.element().hasNext()) {
                remaining.pop();
                done.add(path.pop());
                continue;
            }
            T next = remaining.element().next();
            if (wanted.contains(next) && !done.contains(next)) {
                if (!opened.add(next)) {
                    throw circular.apply(next);
                }
                path.push(next);
                remaining.push(uses.apply(next).iterator());
            }
        }
        return List.copyOf(done);
    }
}
