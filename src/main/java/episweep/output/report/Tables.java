package episweep.output.report;

import static episweep.output.report.Html.element;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.util.ArrayList;
import java.util.List;

/** The parts of the page that are words and tables, and can be read without its scripts. */
final class Tables {
    private static final int LONGEST_JOB = 40_000;
    private static final int MOST_VALUES = 2000;

    private final FinishedSweep sweep;

    Tables(FinishedSweep sweep) {
        this.sweep = sweep;
    }

    Html regimes() {
        List<Html> rows = new ArrayList<>();
        sweep.regimes()
                .forEach((regime, runs) -> rows.add(Html.row(
                        "td", regime, Words.count(runs), Words.share(runs, sweep.runs()), Finding.meaning(regime))));
        return rows.isEmpty()
                ? Html.NONE
                : element(
                        "table id=\"regimes\"",
                        Html.row("th", sweep.isControlled() ? "regime without control" : "regime", "runs", "share", ""),
                        Html.join(rows));
    }

    Html warnings() {
        return Html.join(sweep.messages().stream()
                .map(message -> element("p class=\"warning\"", Words.cut(message)))
                .toList());
    }

    /** In place of the map, where there is only one run. */
    Html values() {
        if (sweep.runs() > 1) {
            return Html.NONE;
        }
        List<Column> columns = sweep.computed();
        Rows run = sweep.results().read(columns.stream().map(Column::name).toList(), 0, 1);
        List<Html> rows = new ArrayList<>();
        for (int c = 0; c < columns.size() && rows.size() < MOST_VALUES; c++) {
            String value = cell(run, c);
            if (!value.isEmpty()) {
                rows.add(Html.row(
                        "td", columns.get(c).name(), value, columns.get(c).meaning()));
            }
        }
        return element(
                "section id=\"values\"",
                element("h2", "Results"),
                element("table", Html.row("th", "column", "value", ""), Html.join(rows)));
    }

    private static String cell(Rows run, int column) {
        Column.Type type = run.table().columns().get(column).type();
        if (type == Column.Type.TEXT) {
            return Words.cut(run.text(0, column));
        }
        double value = run.number(0, column);
        if (Double.isNaN(value)) {
            return "";
        }
        return type == Column.Type.FLAG ? Boolean.toString(value != 0) : Words.number(value, 6);
    }

    Html failures(List<RareRuns.Cause> causes) {
        if (causes.isEmpty()) {
            return element("p", "No run failed.");
        }
        List<Html> rows = new ArrayList<>();
        for (RareRuns.Cause cause : causes) {
            String point = Words.point(sweep.job().design(), cause.firstRow(), "");
            String first = "run " + (cause.firstRow() + 1) + (point.isEmpty() ? "" : " (" + point + ")");
            rows.add(Html.row(
                    "td",
                    Words.cut(cause.text()),
                    Words.count(cause.runs()),
                    first + ": " + Words.cut(cause.firstNote())));
        }
        return Html.join(List.of(
                element("p", Words.count(sweep.failed()) + " of " + Words.runs(sweep.runs()) + " failed."),
                element("table", Html.row("th", "cause", "runs", "the first of them"), Html.join(rows))));
    }

    Html provenance() {
        Model.Heading model = sweep.job().model().heading();
        List<Html> facts = new ArrayList<>();
        add(facts, "model", model.name() + (model.about().isEmpty() ? "" : ": " + model.about()));
        add(facts, "source", model.source());
        sweep.job().design().axes().forEach(axis -> add(facts, "varied", describe(axis)));
        String unit = model.timeUnit().isEmpty() ? "" : " (" + model.timeUnit() + ")";
        double time = sweep.job().time();
        add(facts, "time", time > 0 ? "0 to " + Numbers.typed(time) + unit : "0, so no run is integrated");
        add(facts, "version", "episweep " + sweep.version());
        add(facts, "SHA-256 of the job", sweep.hash());
        String text = sweep.jobText();
        boolean whole = text.codePointCount(0, text.length()) <= LONGEST_JOB;
        String shown = whole
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_JOB))
                        + "\n… cut short here. The table \"sweeps\" of the database holds all of it.";
        return Html.join(List.of(
                element("dl", Html.join(facts)),
                element("details", element("summary", "The job, with its model written out"), element("pre", shown))));
    }

    private static void add(List<Html> facts, String term, String text) {
        if (!text.isEmpty()) {
            facts.add(element("dt", term));
            facts.add(element("dd", Words.cut(text)));
        }
    }

    private static String describe(Design.Axis axis) {
        String names = Words.list(axis.names());
        if (axis instanceof GridAxis line) {
            return line.size() == 1
                    ? names + " = " + Numbers.typed(line.lowest())
                    : names + ": " + Words.count(line.size()) + " values from " + Numbers.typed(line.lowest()) + " to "
                            + Numbers.typed(line.highest()) + (line.isLog() ? ", in even ratios" : "");
        } else if (axis instanceof Sample sample) {
            return "a " + sample.method().key() + " sample of " + Words.count(sample.points()) + " points with seed "
                    + sample.seed() + ": " + names;
        }
        return "a table of " + Words.count(axis.size()) + (axis.size() == 1 ? " row: " : " rows: ") + names;
    }
}
