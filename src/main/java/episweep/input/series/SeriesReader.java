package episweep.input.series;

import episweep.input.dimension.Index;
import episweep.input.expression.Expr;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Reads the value of a line under {@code series}.
 *
 * @param indices of the line's left side
 * @param parser reads a formula of parameters, given what it is for
 * @param base the folder that a file's path is taken from
 */
public record SeriesReader(
        Phrase name,
        List<Index> indices,
        BiFunction<Phrase, String, Expr> parser,
        Optional<LocalDate> start,
        Path base) {
    public static final List<String> KEYS =
            List.of("times", "values", "interpolation", "file", "time", "column", "where", "by", "date_format");

    private static final List<String> LIST_KEYS = KEYS.subList(0, 3);
    private static final List<String> FILE_KEYS = KEYS.subList(2, KEYS.size());
    private static final List<String> INTERPOLATIONS = Arrays.stream(Series.Interpolation.values())
            .map(Series.Interpolation::key)
            .toList();

    /** One series for all the elements of the left side, or one for each. */
    public List<Series> read(YamlNode node) {
        if (!node.isList() || indices.isEmpty()) {
            return read(node, indices);
        }
        if (node.items().size() != (int) Index.combinations(indices)) {
            throw node.fault(
                    what() + " has " + (int) Index.combinations(indices) + " elements, and this list has "
                            + node.items().size(),
                    "give one series for each, or one for all");
        }
        return node.items().stream().map(item -> read(item, List.of()).get(0)).toList();
    }

    private String what() {
        return "the series " + name.quoted();
    }

    private List<Series> read(YamlNode node, List<Index> over) {
        if (!node.isMapping()) {
            throw node.fault(
                    what() + " needs times and values, or a file",
                    "write {times: [0, 30], values: [1, 0.5]}, or {file: data.csv, time: date, column: NAME}");
        }
        boolean inFile = node.fields(what(), KEYS).get("file").isPresent();
        YamlNode.Fields fields = node.fields(
                what() + (inFile ? ", which is read from a file" : ", which has no file"),
                inFile ? FILE_KEYS : LIST_KEYS);
        Series.Interpolation interpolation =
                fields.get("interpolation").map(SeriesReader::interpolation).orElse(Series.Interpolation.STEP);
        return inFile
                ? new SeriesFile(node.fields(what(), KEYS), interpolation, start, base).read(over)
                : List.of(listed(node.fields(what(), KEYS), interpolation));
    }

    private static Series.Interpolation interpolation(YamlNode node) {
        Phrase word = node.phrase("\"interpolation\"");
        if (!INTERPOLATIONS.contains(word.text())) {
            throw word.fault("unknown interpolation " + word.quoted(), Spelling.hint(word.text(), INTERPOLATIONS));
        }
        return Series.Interpolation.valueOf(word.text().toUpperCase(Locale.ROOT));
    }

    private Series listed(YamlNode.Fields fields, Series.Interpolation interpolation) {
        YamlNode timeList = fields.required("times", "[0, 30]");
        List<YamlNode> written = timeList.items();
        YamlNode valueList = fields.required("values", "[1, 0.5]");
        List<YamlNode> values = valueList.items(written.size());
        Limit.SERIES_POINTS.check(written.size(), timeList::where);
        if (written.isEmpty() || values.size() != written.size()) {
            throw valueList.fault(
                    what() + " has " + written.size() + " under \"times\" and " + values.size() + " under \"values\"",
                    "give one value for each time");
        }
        List<Expr> times = formulas(written, "a time of " + what());
        double latest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < times.size(); k++) {
            if (Series.isNumber(times.get(k))) {
                if (times.get(k).value() <= latest) {
                    throw written.get(k)
                            .fault(
                                    "the times of " + what() + " must ascend, and "
                                            + Numbers.typed(times.get(k).value()) + " follows " + Numbers.typed(latest),
                                    "");
                }
                latest = times.get(k).value();
            }
        }
        return new Series(times, formulas(values, "a value of " + what()), interpolation);
    }

    /** Arithmetic on numbers is done at once, so that 1/3 counts as a number. */
    private List<Expr> formulas(List<YamlNode> items, String role) {
        List<Expr> formulas = new ArrayList<>();
        for (YamlNode item : items) {
            Expr formula = parser.apply(item.phrase(role), role);
            if (formula.symbols().isEmpty()) {
                formula = Expr.constant(formula.evaluate(0, none -> Double.NaN));
                if (!Double.isFinite(formula.value())) {
                    throw item.fault(role + " must be a finite number", "");
                }
            }
            formulas.add(formula);
        }
        return List.copyOf(formulas);
    }
}
