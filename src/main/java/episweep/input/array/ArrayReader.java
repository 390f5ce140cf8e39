package episweep.input.array;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the value of a line that stands for many elements: one formula, nested lists, a mapping by level, or a file. */
public final class ArrayReader {
    /** Most cells of a large list are such, and need no parser. */
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[0-9]{1,20}+(?:\\.[0-9]{1,30}+)?");

    private final String name;
    private final Function<Phrase, Expr> parser;
    private final Path base;

    /**
     * Prepares for one line.
     *
     * @param name its left side, for messages
     * @param base the folder that a file's path is taken from
     */
    public ArrayReader(String name, Function<Phrase, Expr> parser, Path base) {
        this.name = name;
        this.parser = parser;
        this.base = base;
    }

    /**
     * One formula for all the elements, or an {@link Op#LIST} that is nested once for each of the dimensions.
     *
     * @param otherKeys those that may stand beside a file's
     */
    public Expr read(YamlNode node, List<Dimension> dimensions, List<String> otherKeys) {
        if (isFile(node, dimensions)) {
            List<String> keys =
                    Stream.concat(ArrayFile.KEYS.stream(), otherKeys.stream()).toList();
            ArrayShape shape = new ArrayShape(ArrayShape.bareName(name), dimensions);
            double[] values = ArrayFile.read(node.fields(Spelling.quoted(name), keys), shape, base);
            return nested(Arrays.stream(values).mapToObj(Expr::constant).toList(), dimensions);
        }
        if (dimensions.isEmpty() || !(node.isList() || node.isMapping())) {
            Phrase formula =
                    node.phrase(dimensions.isEmpty() ? "a value of " + Spelling.quoted(name) : Spelling.quoted(name));
            return PLAIN_NUMBER.matcher(formula.text()).matches()
                    ? Expr.constant(Double.parseDouble(formula.text()))
                    : parser.apply(formula);
        }
        return node.isList() ? list(node, dimensions) : mapping(node, dimensions);
    }

    private static boolean isFile(YamlNode node, List<Dimension> dimensions) {
        if (!node.isMapping()) {
            return false;
        }
        List<String> keys = node.entries("").stream().map(YamlNode.Entry::name).toList();
        return keys.contains("file")
                && (dimensions.isEmpty()
                        || !keys.stream()
                                .allMatch(key -> dimensions.get(0).find(key).isPresent()));
    }

    private Expr list(YamlNode node, List<Dimension> dimensions) {
        Dimension first = dimensions.get(0);
        List<Dimension> rest = dimensions.subList(1, dimensions.size());
        List<YamlNode> items = node.items(first.size());
        if (items.size() != first.size()) {
            throw node.fault(
                    "this list has " + items.size() + " items, and " + Spelling.quoted(name) + " needs " + first.size()
                            + ", one for each level of " + first.quoted(),
                    rest.isEmpty() ? "" : "write a list of lists, as in [[1, 2], [3, 4]]");
        }
        List<Expr> values = new ArrayList<>();
        for (YamlNode item : items) {
            if (!rest.isEmpty() && !item.isList() && !item.isMapping()) {
                throw item.fault(
                        Spelling.quoted(name) + " needs a list here, with a value for each level of "
                                + rest.get(0).quoted(),
                        "write a list of lists, as in [[1, 2], [3, 4]]");
            }
            values.add(read(item, rest, List.of()));
        }
        return Expr.list(values);
    }

    private Expr mapping(YamlNode node, List<Dimension> dimensions) {
        Dimension first = dimensions.get(0);
        List<Dimension> rest = dimensions.subList(1, dimensions.size());
        Map<Integer, Expr> values = new TreeMap<>();
        for (YamlNode.Entry entry : node.entries(Spelling.quoted(name))) {
            Expr value = read(entry.value(), rest, List.of());
            if (value.op() != Op.LIST) {
                value = nested(Collections.nCopies(new ArrayShape(name, rest).size(), value), rest);
            }
            if (values.put(first.level(entry.key()), value) != null) {
                throw entry.key().fault(entry.key().quoted() + " is given twice", "keep one");
            }
        }
        for (int level = 0; level < first.size(); level++) {
            if (!values.containsKey(level)) {
                throw node.fault(
                        Spelling.quoted(name) + " has no value for the level "
                                + Spelling.quoted(first.levels().get(level)),
                        "add it, or give each exception a line of its own, as in I[age]: 0 and then I[adult]: 10");
            }
        }
        return Expr.list(List.copyOf(values.values()));
    }

    private static Expr nested(List<Expr> elements, List<Dimension> dimensions) {
        List<Expr> rows = elements;
        for (int d = dimensions.size() - 1; d >= 0; d--) {
            int length = dimensions.get(d).size();
            List<Expr> outer = new ArrayList<>();
            for (int start = 0; start < rows.size(); start += length) {
                outer.add(Expr.list(rows.subList(start, start + length)));
            }
            rows = outer;
        }
        return rows.get(0);
    }
}
