package episweep.input.model;

import episweep.input.array.ArrayReader;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * What a line gives values to. An array may have several lines, of which a later one overrides an earlier.
 *
 * @param indices those that the line's formula may use
 */
record LeftSide(Phrase written, Selection selection, Indices indices) {
    /** {@code meaning} finds the declared name, and {@code outer} are the indices of an event's condition. */
    static LeftSide of(Phrase written, Scope scope, Function<Phrase, String> meaning, List<Index> outer) {
        Indices indices = Indices.of(outer);
        Selection selection = scope.select(written, meaning, indices);
        if (selection.isBareArray()) {
            indices.allowBareArrays(selection.indices());
        }
        return new LeftSide(written, selection, indices);
    }

    /** The one spelling of it. */
    String name() {
        return selection.text();
    }

    ArrayShape array() {
        return selection.array();
    }

    /** Refuses the bare name of an array, where it might be taken for the total. */
    LeftSide subscripted() {
        if (selection.isBareArray()) {
            throw written.fault(
                    written.quoted() + " is an array, and needs its subscripts here", "write " + array().text());
        }
        return this;
    }

    /**
     * The value of a parameter or an initial value. Arrays of the line's own shape need no subscripts in it.
     *
     * @param what it is, for a message
     * @param base the folder that a file's path is taken from
     */
    Expr value(YamlNode node, Scope scope, String what, Path base) {
        List<Dimension> dimensions =
                selection.indices().stream().map(Index::dimension).toList();
        if (dimensions.isEmpty() && !node.isMapping()) {
            return value(node.phrase(what), scope, what);
        }
        return new ArrayReader(name(), formula -> value(formula, scope, what), base)
                .read(node, dimensions, List.of("about", "min", "max", "signed"));
    }

    Expr value(Phrase formula, Scope scope, String what) {
        indices.allowBareArrays(selection.indices());
        return Parser.indexed(formula, scope, indices, what);
    }

    /** The lines of each name together, with one for all of its elements first. Refuses a line that has no effect. */
    static <T> List<T> ordered(List<T> lines, Function<T, LeftSide> left) {
        Map<String, List<T>> byName = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        for (T line : lines) {
            LeftSide side = left.apply(line);
            if (!seen.add(side.name())) {
                throw side.written.fault(side.written.quoted() + " is given twice", "keep one");
            }
            List<T> own = byName.computeIfAbsent(side.array().name(), name -> new ArrayList<>());
            own.add(side.selection.isGeneral() ? 0 : own.size(), line);
        }
        for (List<T> own : byName.values()) {
            BitSet hidden =
                    hidden(own.stream().map(line -> left.apply(line).selection).toList());
            if (!hidden.isEmpty()) {
                Phrase written = left.apply(own.get(hidden.nextSetBit(0))).written;
                throw written.fault(
                        "other lines give every element of " + written.quoted() + " its value",
                        "a later line overrides an earlier one, so put the exceptions last");
            }
        }
        return byName.values().stream().flatMap(List::stream).toList();
    }

    /**
     * Which of the lines of one array the later ones leave no element to. A general line counts as hidden only behind
     * another, since its exceptions may happen to be all the levels that a dimension has been given.
     */
    static BitSet hidden(List<Selection> lines) {
        BitSet hidden = new BitSet();
        BitSet taken = new BitSet();
        boolean behindGeneral = false;
        for (int k = lines.size() - 1; k >= 0; k--) {
            BitSet own = lines.get(k).covered();
            boolean any = !own.isEmpty();
            own.andNot(taken);
            hidden.set(k, lines.get(k).isGeneral() ? behindGeneral : any && own.isEmpty());
            behindGeneral |= lines.get(k).isGeneral();
            taken.or(own);
        }
        return hidden;
    }

    /** The first element of these names that none of the lines covers, if there is one. */
    static Optional<String> firstUncovered(List<ArrayShape> names, List<LeftSide> lines) {
        Map<String, BitSet> covered = new HashMap<>();
        lines.forEach(line -> covered.computeIfAbsent(line.array().name(), name -> new BitSet())
                .or(line.selection.covered()));
        for (ArrayShape name : names) {
            int first = covered.getOrDefault(name.name(), new BitSet()).nextClearBit(0);
            if (first < name.size()) {
                return Optional.of(name.element(first));
            }
        }
        return Optional.empty();
    }
}
