package episweep.output.report;

import episweep.epidemics.regime.Regime;
import episweep.input.expression.Printer;
import episweep.input.job.Solve;
import episweep.output.text.Html;
import episweep.output.text.Prose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The top of the page: what a sweep found, in words. A figure that rests on the mapped runs alone says so. */
final class Headline {
    /** The most items that one sentence lists. */
    static final int MOST_CLAUSES = 4;

    static final int DIGITS = 4;

    private final SweepOverview overview;
    private final FinishedSweep sweep;
    private final TableExcerpt mapped;

    Headline(SweepOverview overview) {
        this.overview = overview;
        sweep = overview.sweep;
        mapped = overview.mainColumns;
    }

    /** The main finding, a paragraph that takes in the sections' findings, the warnings and the table of regimes. */
    Html html(List<String> findings) {
        List<Html> parts = new ArrayList<>();
        parts.add(Html.element("h1", mainFinding() + "."));
        parts.add(Html.element("p class=\"details\"", details(findings)));
        sweep.messages().forEach(message -> parts.add(Html.element("p class=\"warning\"", Prose.shortened(message))));
        if (!sweep.regimes().isEmpty()) {
            List<String> headings = overview.stochastic
                    ? List.of("regime without chance", "points", "share", "")
                    : List.of(overview.controlled ? "regime without control" : "regime", "runs", "share", "");
            Stream<List<String>> rows = sweep.regimes().entrySet().stream()
                    .map(each -> List.of(
                            each.getKey(),
                            Prose.count(each.getValue() / overview.job.replicates()),
                            Prose.share(each.getValue(), overview.job.runs()),
                            meaning(each.getKey())));
            parts.add(Html.element("table id=\"regimes\"", Html.rows(headings, rows)));
        }
        return Html.join(parts.stream());
    }

    private String mainFinding() {
        if (sweep.failed() == overview.job.runs()) {
            List<RareRuns.Cause> causes = overview.rareRuns.causes();
            return (sweep.failed() == 1 ? "The run" : "All " + Prose.runs(sweep.failed())) + " failed"
                    + (causes.size() == 1 ? ": " : ", most often because ")
                    + Prose.shortened(causes.get(0).text());
        } else if (overview.job.solve().isPresent()) {
            return solution(overview.job.solve().get());
        } else if (overview.controlled && extent("cost").isPresent()) {
            String against = extent("cost_uncontrolled")
                    .map(cost -> ", against " + cost.replace("from ", "") + " without it")
                    .orElse("");
            return "The best control found costs " + extent("cost").get() + acrossRuns() + against;
        } else if (!overview.epidemic) {
            return range(overview.measure, (overview.stochastic ? "The mean of " : "") + overview.measure)
                    .map(range -> range + acrossRuns())
                    .orElse("The model has no infected, and " + overview.measure + " has no value");
        } else if (overview.stochastic && ChanceSection.finding(overview).isPresent()) {
            return ChanceSection.finding(overview).orElseThrow() + acrossRuns().replaceFirst(" ", ", ");
        } else if (overview.timeVarying) {
            Map<String, Long> outcomes = new TreeMap<>();
            mapped.texts("outcome").forEach(outcome -> outcomes.merge(outcome, 1L, Long::sum));
            return shares(outcomes, mapped.size(), overview.onTheMap());
        }
        return shares(sweep.regimes(), overview.job.runs(), "");
    }

    private String solution(Solve solve) {
        String equation = Prose.shortened(solve.column().text() + " = " + Printer.text(solve.target()));
        long unsolved = mapped.size() - finiteValues(overview.measure).getCount();
        return range(overview.measure, "The " + solve.name() + " at which " + equation)
                .map(range -> range
                        + (unsolved == 0
                                ? acrossRuns()
                                : ", and there is none in " + Prose.runs(unsolved) + overview.onTheMap()))
                .orElse("No " + solve.name() + " in the range gives " + equation + overview.onTheMap());
    }

    private static String shares(Map<String, Long> counts, long runs, String which) {
        List<Map.Entry<String, Long>> ranked = new ArrayList<>(counts.entrySet());
        ranked.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
        if (ranked.size() == 1) {
            return "The disease " + fate(ranked.get(0).getKey())
                    + (runs == 1 ? "" : " in all " + Prose.runs(runs) + which);
        }
        List<String> clauses = new ArrayList<>();
        for (Map.Entry<String, Long> entry : ranked.subList(0, Math.min(MOST_CLAUSES, ranked.size()))) {
            String share = runs < 100 ? Long.toString(entry.getValue()) : Prose.share(entry.getValue(), runs);
            clauses.add(fate(entry.getKey()) + " in " + share
                    + (clauses.isEmpty() ? " of " + Prose.runs(runs) + which : ""));
        }
        return "The disease " + Prose.list(clauses);
    }

    /** What the disease does in a regime, or in the outcome of a time-varying run. */
    private static String fate(String key) {
        return switch (key) {
            case "disease_free" -> "dies out";
            case "endemic" -> "becomes endemic";
            case "bistable" -> "is bistable";
            case "oscillating" -> "oscillates";
            case "host_extinction" -> "ends its hosts";
            case "outbreak" -> "breaks out and burns out";
            case "locally_disease_free" -> "dies out from a small start";
            case "threshold" -> "is at its threshold";
            case "time_varying" -> "has no equilibrium to settle on";
            case "persisting" -> "persists";
            default -> "could not be classified";
        };
    }

    private static String meaning(String regime) {
        return switch (Regime.valueOf(regime.toUpperCase(Locale.ROOT))) {
            case DISEASE_FREE -> "the disease-free equilibrium is stable, and there is no endemic one";
            case ENDEMIC -> "an endemic equilibrium is the one stable equilibrium";
            case BISTABLE -> "more than one equilibrium is stable, so the end depends on the start";
            case OSCILLATING -> "there are endemic equilibria, and no equilibrium is stable";
            case HOST_EXTINCTION -> "the population would last without the disease, and dies out with it";
            case OUTBREAK -> "R₀ > 1 with no endemic equilibrium: the epidemic burns out";
            case LOCALLY_DISEASE_FREE ->
                "only the disease-free equilibrium is stable, but a cycle may carry the disease";
            case THRESHOLD -> "R₀ is 1";
            case TIME_VARYING -> "the rates depend on time, or there are events";
            case UNKNOWN -> "the analysis could not decide, and the run's note says why";
        };
    }

    private String details(List<String> findings) {
        List<String> sentences = new ArrayList<>();
        double averted = finiteValues("averted_infections").getMax();
        if (overview.controlled && averted > 0) {
            sentences.add(
                    "It averts " + (overview.runs == 1 ? "" : "up to ") + Prose.number(averted, 3) + " infections");
        }
        List<String> ranges = new ArrayList<>();
        range("r0", overview.job.experiment().control().isPresent() ? "R₀ without control" : "R₀")
                .ifPresent(ranges::add);
        range(
                        "peak_infected",
                        (ranges.isEmpty() ? "The" : "the") + (overview.stochastic ? " mean" : "")
                                + " peak of the infected")
                .ifPresent(ranges::add);
        if (overview.epidemic && !ranges.isEmpty()) {
            sentences.add(String.join(", and ", ranges) + (overview.onTheMap().isEmpty() ? "" : acrossRuns()));
        }
        sentences.addAll(findings);
        int unconverged = Collections.frequency(mapped.texts("control_converged"), "false");
        if (unconverged > 0) {
            sentences.add(
                    "The control is not confirmed as optimal in " + Prose.runs(unconverged) + overview.onTheMap());
        }
        if (sweep.failed() > 0 && sweep.failed() < overview.job.runs()) {
            sentences.add(Prose.runs(sweep.failed()) + " failed");
        }
        return sentences.isEmpty() ? "" : String.join(". ", sentences) + ".";
    }

    private String acrossRuns() {
        String across = overview.onTheMap().isEmpty() ? " across " : " across the ";
        return overview.runs == 1 ? "" : across + overview.counted(mapped.size()) + overview.onTheMap();
    }

    private DoubleSummaryStatistics finiteValues(String column) {
        return Arrays.stream(mapped.numbers(column)).filter(Double::isFinite).summaryStatistics();
    }

    /** "R₀ ranges from 1 to 2", or "R₀ is 2", if the column has any value. */
    private Optional<String> range(String column, String name) {
        return extent(column).map(values -> name + (values.startsWith("from") ? " ranges " : " is ") + values);
    }

    /** "from 1 to 2", or "2", if the column has any value. */
    private Optional<String> extent(String column) {
        DoubleSummaryStatistics values = finiteValues(column);
        String least = Prose.number(values.getMin(), DIGITS);
        String most = Prose.number(values.getMax(), DIGITS);
        return Optional.of(least.equals(most) ? most : "from " + least + " to " + most)
                .filter(any -> values.getCount() > 0);
    }
}
