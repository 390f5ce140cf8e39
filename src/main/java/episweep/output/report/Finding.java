package episweep.output.report;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.regime.Regime;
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

/** What a sweep found, in words. A figure that rests on the thinned runs alone says so. */
final class Finding {
    private static final int MOST_CLAUSES = 4;

    private final FinishedSweep sweep;
    private final Layer shown;
    private final RareRuns census;

    Finding(FinishedSweep sweep, Layer shown, RareRuns census) {
        this.sweep = sweep;
        this.shown = shown;
        this.census = census;
    }

    /** The one sentence that the page starts with. */
    String sentence() {
        if (sweep.failed() == sweep.runs()) {
            List<RareRuns.Cause> causes = census.causes();
            return (sweep.runs() == 1 ? "The run" : "All " + Words.runs(sweep.runs())) + " failed"
                    + (causes.size() == 1 ? ": " : ", most often because ")
                    + Words.cut(causes.get(0).text()) + ".";
        } else if (sweep.isControlled() && span("cost").getCount() > 0) {
            DoubleSummaryStatistics without = span("cost_uncontrolled");
            return "The best control found costs " + between(span("cost")) + over()
                    + (without.getCount() > 0
                            ? ", against " + between(without).replace("from ", "") + " without it"
                            : "")
                    + ".";
        } else if (!sweep.isEpidemic()) {
            return range(sweep.headline(), sweep.headline())
                    .map(range -> range + over() + ".")
                    .orElse("The model has no infected, and " + sweep.headline() + " has no value.");
        } else if (sweep.isTimeVarying()) {
            Map<String, Long> outcomes = new TreeMap<>();
            shown.texts("outcome").forEach(outcome -> outcomes.merge(outcome, 1L, Long::sum));
            return shares(outcomes, shown.size(), shown.lattice.isWhole() ? "" : " on the map");
        }
        return shares(sweep.regimes(), sweep.runs(), "");
    }

    private String shares(Map<String, Long> counts, long runs, String which) {
        List<Map.Entry<String, Long>> ranked = counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .toList();
        if (ranked.size() == 1) {
            String where = runs == 1 ? "" : " in all " + Words.runs(runs) + which;
            return "The disease " + fate(ranked.get(0).getKey()) + where + ".";
        }
        List<String> clauses = new ArrayList<>();
        for (Map.Entry<String, Long> entry : ranked.subList(0, Math.min(MOST_CLAUSES, ranked.size()))) {
            String share = runs < 100 ? Long.toString(entry.getValue()) : Words.share(entry.getValue(), runs);
            clauses.add(fate(entry.getKey()) + " in " + share
                    + (clauses.isEmpty() ? " of " + Words.runs(runs) + which : ""));
        }
        return "The disease " + Words.list(clauses) + ".";
    }

    /** For a regime, or for the outcome of a time-varying run. */
    private static String fate(String key) {
        return switch (key) {
            case "disease_free" -> "dies out";
            case "endemic" -> "becomes endemic";
            case "bistable" -> "is bistable";
            case "oscillating" -> "oscillates";
            case "outbreak" -> "breaks out and burns out";
            case "locally_disease_free" -> "dies out from a small start";
            case "threshold" -> "is at its threshold";
            case "time_varying" -> "has no equilibrium to settle on";
            case "persisting" -> "persists";
            default -> "could not be classified";
        };
    }

    static String meaning(String regime) {
        return switch (Regime.valueOf(regime.toUpperCase(Locale.ROOT))) {
            case DISEASE_FREE -> "the disease-free equilibrium is stable, and there is no endemic one";
            case ENDEMIC -> "an endemic equilibrium is the one stable equilibrium";
            case BISTABLE -> "more than one equilibrium is stable, so the end depends on the start";
            case OSCILLATING -> "there are endemic equilibria, and no equilibrium is stable";
            case OUTBREAK -> "R₀ > 1 with no endemic equilibrium: the epidemic burns out";
            case LOCALLY_DISEASE_FREE ->
                "only the disease-free equilibrium is stable, but a cycle may carry the disease";
            case THRESHOLD -> "R₀ is 1";
            case TIME_VARYING -> "the rates depend on time, or there are events";
            case UNKNOWN -> "the analysis could not decide, and the run's note says why";
        };
    }

    /** The sentences that follow the first. */
    String details(Optional<Diagrams> diagrams, Optional<Influences> influences) {
        List<String> sentences = new ArrayList<>();
        double averted = span("averted_infections").getMax();
        if (sweep.isControlled() && averted > 0) {
            sentences.add(
                    "It averts " + (sweep.runs() == 1 ? "" : "up to ") + Words.number(averted, 3) + " infections");
        }
        if (sweep.isEpidemic()) {
            List<String> ranges = new ArrayList<>();
            range("r0", sweep.job().experiment().control().isPresent() ? "R₀ without control" : "R₀")
                    .ifPresent(ranges::add);
            range("peak_infected", ranges.isEmpty() ? "The peak of the infected" : "the peak of the infected")
                    .ifPresent(ranges::add);
            if (!ranges.isEmpty()) {
                sentences.add(String.join(", and ", ranges) + (shown.lattice.isWhole() ? "" : over()));
            }
        }
        diagrams.flatMap(Finding::specialPoints).ifPresent(sentences::add);
        if (sweep.job().design().names().size() > 1) {
            influences.filter(Influences::isOneScenario).stream()
                    .flatMap(found -> found.strongest().stream())
                    .forEach(top -> sentences.add("For " + (top.output().equals("r0") ? "R₀" : top.output()) + ", "
                            + top.parameter() + " has the largest "
                            + (top.method().equals("prcc") ? "PRCC, " : "total Sobol index, ")
                            + Words.number(top.estimate(), 2)));
        }
        long unconverged = !sweep.isControlled() ? 0 : Collections.frequency(shown.texts("control_converged"), "false");
        if (unconverged > 0) {
            sentences.add("The control is not confirmed as optimal in " + Words.runs(unconverged)
                    + (shown.lattice.isWhole() ? "" : " on the map"));
        }
        if (sweep.failed() > 0 && sweep.failed() < sweep.runs()) {
            sentences.add(Words.runs(sweep.failed()) + " failed");
        }
        return sentences.isEmpty() ? "" : String.join(". ", sentences) + ".";
    }

    private static Optional<String> specialPoints(Diagrams diagrams) {
        List<String> points = diagrams.ofOnlyLine().stream()
                .filter(point -> point.kind() != BifurcationKind.UNRESOLVED)
                .map(point -> name(point) + " at " + diagrams.along() + " = " + Words.number(point.value()))
                .toList();
        return points.isEmpty() || points.size() > MOST_CLAUSES
                ? Optional.empty()
                : Optional.of("There is " + Words.list(points));
    }

    private static String name(SpecialPoint point) {
        return switch (point.kind()) {
            case TRANSCRITICAL_FORWARD -> "a forward bifurcation";
            case TRANSCRITICAL_BACKWARD -> "a backward bifurcation";
            case HOPF -> "a Hopf point";
            default -> "a " + point.kind().key();
        };
    }

    private String over() {
        if (sweep.runs() == 1) {
            return "";
        }
        return shown.lattice.isWhole()
                ? " across " + Words.runs(sweep.runs())
                : " across the " + Words.runs(shown.size()) + " on the map";
    }

    private DoubleSummaryStatistics span(String column) {
        return Arrays.stream(shown.numbers(column)).filter(Double::isFinite).summaryStatistics();
    }

    private Optional<String> range(String column, String name) {
        DoubleSummaryStatistics span = span(column);
        String values = between(span);
        return span.getCount() == 0
                ? Optional.empty()
                : Optional.of(name + (values.startsWith("from") ? " ranges " : " is ") + values);
    }

    private static String between(DoubleSummaryStatistics span) {
        String least = Words.number(span.getMin());
        String most = Words.number(span.getMax());
        return least.equals(most) ? most : "from " + least + " to " + most;
    }
}
