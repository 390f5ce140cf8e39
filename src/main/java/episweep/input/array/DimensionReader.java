package episweep.input.array;

import episweep.input.csv.DataFile;
import episweep.input.csv.DataGrid;
import episweep.input.csv.DataTable;
import episweep.input.dimension.Dimension;
import episweep.input.expression.Parser;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a dimension's levels: a list, a range of numbers, or the labels in a data file. */
public final class DimensionReader {
    public static final List<String> RANGE_KEYS = List.of("from", "to", "step");
    public static final List<String> FILE_KEYS = List.of("file", "column", "where");

    private static final Pattern TOTAL = Pattern.compile("(?i)(?:grand )?totals?|sum|all(?: ages)?");

    private DimensionReader() {}

    /** A file's path is taken from the folder {@code base}. */
    public static Dimension read(String name, YamlNode node, Path base) {
        String what = "the dimension " + Spelling.quoted(name);
        List<Phrase> levels;
        if (node.isMapping()) {
            boolean inFile = node.entries(what).stream().anyMatch(entry -> FILE_KEYS.contains(entry.name()));
            levels = inFile ? inFile(node.fields(what, FILE_KEYS), base) : range(node.fields(what, RANGE_KEYS));
        } else {
            levels = node.isList() ? node.names(what) : List.of();
        }
        if (levels.isEmpty()) {
            throw node.fault(
                    what + " needs its levels",
                    "write [child, adult], {from: 1, to: 3} or {file: people.csv, column: age}");
        }
        return new Dimension(name, levels);
    }

    private static List<Phrase> range(YamlNode.Fields range) {
        BigDecimal from = number(range.required("from", "1"), "\"from\"");
        BigDecimal to = number(range.required("to", "3"), "\"to\"");
        BigDecimal step =
                range.get("step").map(node -> number(node, "\"step\"")).orElse(BigDecimal.ONE);
        if (step.signum() <= 0 || to.compareTo(from) < 0) {
            throw range.mapping().fault(range.what() + " has no levels", "it counts upwards, from \"from\" to \"to\"");
        }
        Limit.LEVELS.check(to.subtract(from).doubleValue() / step.doubleValue(), range.mapping()::where);
        List<Phrase> levels = new ArrayList<>();
        for (BigDecimal level = from; level.compareTo(to) <= 0; level = level.add(step)) {
            levels.add(new Phrase(
                    Numbers.typed(level.doubleValue()), index -> range.mapping().where()));
        }
        return levels;
    }

    private static BigDecimal number(YamlNode node, String what) {
        return new BigDecimal(Numbers.exact(Parser.number(node.phrase(what), what)));
    }

    /** The distinct labels of a column, in their order. */
    private static List<Phrase> inFile(YamlNode.Fields fields, Path base) {
        DataFile file = DataFile.open(fields.required("file", "people.csv").phrase("\"file\""), base);
        List<Phrase> labels;
        if (fields.get("column").isPresent() || fields.get("where").isPresent()) {
            Phrase column = fields.required("column", "age").phrase("\"column\"");
            DataTable table = new DataTable(file, List.of(column), fields.entries("where"));
            labels = table.cells(table.column(column));
        } else {
            labels = GridLayout.firstColumn(DataGrid.of(file))
                    .orElseThrow(() -> fields.mapping()
                            .fault(
                                    "it is not clear where this file has the levels of " + fields.what(),
                                    "give the file a header, and add column: NAME"));
        }
        Map<String, Phrase> distinct = new LinkedHashMap<>();
        labels.forEach(label -> distinct.putIfAbsent(Dimension.key(Spelling.oneLine(label.text())), label));
        for (Phrase label : distinct.values()) {
            if (distinct.size() > 1 && TOTAL.matcher(label.text()).matches()) {
                throw label.fault(
                        label.quoted() + " looks like a total, which as a level would count everyone twice",
                        "delete its rows, or list the levels in the model");
            }
        }
        return List.copyOf(distinct.values());
    }
}
