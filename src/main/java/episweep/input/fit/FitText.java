package episweep.input.fit;

import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.fit.FitProblem.Unknown;
import episweep.input.text.Numbers;
import episweep.input.text.YamlText;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Writes a fit as lines that {@link FitReader} reads back without another file. The rows that are fitted are written in
 * long form, so the text changes with them and with nothing else in the data file.
 */
final class FitText {
    private final StringBuilder out = new StringBuilder();
    private final Set<String> declared;

    /** Begins the names of the three columns, and no label of the table. */
    private final String prefix;

    FitText(Set<String> declared, List<String> tableLabels) {
        this.declared = declared;
        String taken = String.join(" ", tableLabels).toLowerCase(Locale.ROOT);
        String unused = "fit";
        while (taken.contains(unused)) {
            unused += "t";
        }
        prefix = unused + "_";
    }

    /** For each series, its rows by the texts under the labels. */
    FitText data(List<String> labels, List<Map<List<String>, SeriesRows>> series, boolean repeated) {
        StringBuilder csv = new StringBuilder("sep=,\n");
        csv.append(prefix + "series," + prefix + "time," + prefix + "value" + quoted(labels) + "\n");
        for (int s = 0; s < series.size(); s++) {
            for (Map.Entry<List<String>, SeriesRows> rows : series.get(s).entrySet()) {
                for (SeriesRows.Reading row : rows.getValue().rows()) {
                    csv.append((s + 1) + "," + Numbers.typed(row.time()) + ","
                            + (row.isFilled() ? Numbers.typed(row.value()) : "NA") + quoted(rows.getKey()) + "\n");
                }
            }
        }
        line("data:");
        line("  time: " + prefix + "time");
        line("  repeated: " + repeated);
        out.append("  csv: ").append(YamlText.block(csv.toString(), "    "));
        return this;
    }

    private static String quoted(List<String> cells) {
        return cells.stream()
                .map(cell -> ",\"" + cell.replace("\"", "\"\"") + "\"")
                .collect(Collectors.joining());
    }

    FitText observe(List<Observed> observed) {
        line("observe:");
        for (int s = 0; s < observed.size(); s++) {
            Observed one = observed.get(s);
            out.append("  " + YamlText.item(one.name()) + ": {" + (one.integral() ? "integral: " : "value: ")
                    + item(one.formula()) + ", noise: " + one.noise().key());
            one.noise().dispersionKey().ifPresent(key -> out.append(", " + key + ": " + item(one.dispersion())));
            one.over().ifPresent(length -> out.append(", over: " + Numbers.typed(length)));
            line((one.cumulative() ? ", cumulative: true" : "") + ", column: " + prefix + "value, where: {" + prefix
                    + "series: " + (s + 1) + "}}");
        }
        return this;
    }

    FitText estimate(List<Unknown> unknowns) {
        line("estimate:");
        unknowns.forEach(unknown -> line("  " + YamlText.key(unknown.name()) + ": [" + Numbers.typed(unknown.low())
                + ", " + Numbers.typed(unknown.high()) + "]"));
        return this;
    }

    /** Each name and the text of its value. */
    FitText set(Map<String, String> values) {
        if (!values.isEmpty()) {
            line("set:");
        }
        values.forEach((name, value) -> line("  " + YamlText.key(name) + ": " + YamlText.value(value)));
        return this;
    }

    /** The whole text, which ends with these two. */
    String finish(int draws, long seed) {
        line("draws: " + draws);
        line("seed: " + seed);
        return out.toString();
    }

    private String item(Expr formula) {
        return YamlText.item(Printer.text(formula, declared));
    }

    private void line(String text) {
        out.append(text).append('\n');
    }
}
