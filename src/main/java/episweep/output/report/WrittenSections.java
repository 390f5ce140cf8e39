package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.design.Estimates;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.input.model.Model;
import episweep.input.model.Stochastic;
import episweep.input.text.Numbers;
import episweep.output.text.Html;
import episweep.output.text.Prose;
import episweep.sweep.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The sections that are words and tables, and can be read without the page's scripts. */
final class WrittenSections {
    private static final int LONGEST_JOB = 40_000;
    private static final int MOST_VALUES = 2000;

    private WrittenSections() {}

    /** A table of the results in place of the map, where there is only one run. */
    static Optional<Section> singleRun(SweepOverview overview) {
        if (overview.runs > 1) {
            return Optional.empty();
        }
        TableExcerpt run = new TableExcerpt(overview.results, overview.computed, 0, 1);
        List<List<String>> rows = new ArrayList<>();
        for (Column column : run.columns) {
            double number = run.numbers(column.name())[0];
            String value = Double.isNaN(number) ? run.texts(column.name()).get(0) : Prose.number(number, 6);
            if (!value.isEmpty() && rows.size() < MOST_VALUES) {
                rows.add(List.of(column.name(), Prose.shortened(value), column.meaning()));
            }
        }
        return Section.written(
                "values",
                overview.stochastic ? "Results, as means over the replicates" : "Results",
                Html.element("table", Html.rows(List.of("column", "value", ""), rows.stream())));
    }

    static Optional<Section> failures(SweepOverview overview) {
        List<List<String>> rows = new ArrayList<>();
        for (RareRuns.Cause cause : overview.rareRuns.causes()) {
            String point = overview.point(cause.firstRow() / overview.job.replicates());
            String first = "run " + (cause.firstRow() + 1) + (point.isEmpty() ? "" : " (" + point + ")") + ": "
                    + Prose.shortened(cause.firstNote());
            rows.add(List.of(Prose.shortened(cause.text()), Prose.count(cause.runs()), first));
        }
        if (rows.isEmpty()) {
            return Section.written("failures", "Failures", Html.element("p", "No run failed."));
        }
        String count = Prose.count(overview.sweep.failed()) + " of " + Prose.runs(overview.job.runs()) + " failed.";
        Html table = Html.element("table", Html.rows(List.of("cause", "runs", "the first of them"), rows.stream()));
        return Section.written("failures", "Failures", Html.element("p", count), table);
    }

    static Optional<Section> provenance(SweepOverview overview) {
        Model.Heading model = overview.job.model().heading();
        String unit = model.timeUnit().isEmpty() ? "" : " (" + model.timeUnit() + ")";
        double time = overview.job.time();
        Html facts = Html.element(
                "dl",
                fact("model", model.name() + (model.about().isEmpty() ? "" : ": " + model.about())),
                fact("source", model.source()),
                Html.join(overview.job.design().axes().stream().map(axis -> fact("varied", describe(axis)))),
                fact("time", time > 0 ? "0 to " + Numbers.typed(time) + unit : "0, so no run is integrated"),
                fact(
                        "chance",
                        overview.job.stochastic().map(WrittenSections::describe).orElse("")),
                fact("version", "episweep " + overview.sweep.version()),
                fact("SHA-256 of the job", overview.sweep.hash()));
        String mark = "\n… cut short here. The table \"sweeps\" of the database holds all of it.";
        Html job = Html.element("pre", Prose.shortened(overview.sweep.jobText(), LONGEST_JOB, mark));
        Html details = Html.element("details", Html.element("summary", "The job, with its model written out"), job);
        return Section.written("provenance", "How this was made", facts, details);
    }

    private static Html fact(String term, String text) {
        Stream<Html> parts = Stream.of(Html.element("dt", term), Html.element("dd", Prose.shortened(text)));
        return Html.join(text.isEmpty() ? Stream.empty() : parts);
    }

    private static String describe(Stochastic stochastic) {
        return Prose.count(stochastic.replicates()) + " replicates of each point, by the method "
                + stochastic.method().key() + " with seed " + stochastic.seed();
    }

    private static String describe(Design.Axis axis) {
        String names = Prose.list(axis.names().isEmpty() ? axis.labels() : axis.names());
        if (axis instanceof GridAxis line) {
            return line.size() == 1
                    ? names + " = " + Numbers.typed(line.lowest())
                    : names + ": " + Prose.count(line.size()) + " values from " + Numbers.typed(line.lowest()) + " to "
                            + Numbers.typed(line.highest()) + (line.isLog() ? ", in even ratios" : "");
        } else if (axis instanceof Sample sample) {
            return "a " + sample.method().key() + " sample of " + Prose.count(sample.points()) + " points with seed "
                    + sample.seed() + ": " + names;
        } else if (axis instanceof Estimates fitted) {
            return (fitted.isDrawn() ? Prose.count(fitted.size()) + " draws from the fit: " : "by the fit: ") + names;
        }
        return "a table of " + Prose.count(axis.size()) + (axis.size() == 1 ? " row: " : " rows: ") + names;
    }
}
