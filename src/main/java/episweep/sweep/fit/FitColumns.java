package episweep.sweep.fit;

import episweep.epidemics.fit.Fit;
import episweep.epidemics.fit.Fit.Estimate;
import episweep.epidemics.fit.Fit.Fitted;
import episweep.epidemics.fit.Fit.ProfilePoint;
import episweep.input.design.Scenarios;
import episweep.input.fit.FitProblem;
import episweep.numerics.posterior.MarkovChains.Draws;
import episweep.sweep.DateColumn;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The tables of a fit. Each begins with the labels of the job's table, and ends with the number of its row. */
final class FitColumns {
    /** A value that belongs to the fit of one row of the table, counted from 0. */
    private record OfRow<T>(int row, T value) {}

    private record NamedPoint(String name, ProfilePoint point) {}

    @SuppressWarnings("ArrayRecordComponent") // Draws are never compared.
    private record Draw(int index, double[] values) {}

    /** One table, which has a row for each of some parts of a fit. */
    record Layout<T>(Table table, Columns<OfRow<T>> columns, Function<Fit, List<T>> parts) {
        void append(int row, Fit fit, Rows rows) {
            parts.apply(fit).forEach(part -> columns.append(new OfRow<>(row, part), rows));
        }
    }

    final List<Layout<?>> layouts = new ArrayList<>();

    private final FitProblem problem;
    private final Optional<Scenarios> table;

    FitColumns(FitProblem problem, Optional<Scenarios> table) {
        this.problem = problem;
        this.table = table;
        add(FitTables.FIT, fit(), List::of);
        add(FitTables.ESTIMATES, estimates(), Fit::estimates);
        add(FitTables.FITTED, fitted(), Fit::fitted);
        add(FitTables.PROFILES, profiles(), FitColumns::profilePoints);
        if (problem.draws() > 0) {
            add(FitTables.DRAWS, draws(), this::drawsOf);
        }
    }

    private <T> void add(String name, Columns<T> own, Function<Fit, List<T>> parts) {
        Columns<OfRow<T>> columns = new Columns<>();
        List<String> labels = table.map(Scenarios::labels).orElse(List.of());
        for (int k = 0; k < labels.size(); k++) {
            int label = k;
            columns.text(
                    labels.get(k),
                    "a label",
                    of -> table.orElseThrow().labelsAt(of.row).get(label));
        }
        columns.yielding().part(OfRow::value, own);
        if (table.isPresent()) {
            columns.count(FitTables.TABLE_ROW, "the row of the job's table, counted from 1", of -> of.row + 1);
        }
        layouts.add(new Layout<>(columns.table(name), columns, parts));
    }

    private Columns<Fit> fit() {
        Columns<Fit> columns = new Columns<Fit>()
                .number("log_likelihood", "its greatest value, with all its constants", Fit::logLikelihood)
                .number("aic", "twice the number of unknowns, less twice the log-likelihood", Fit::aic)
                .count(
                        "observations",
                        "how many numbers were fitted",
                        fit -> fit.fitted().size())
                .flag("converged", "whether independent starts agree on the optimum", Fit::converged)
                .text("note", "what should not be relied on, and what to try", Fit::note);
        return problem.draws() == 0
                ? columns
                : columns.optional(
                        Fit::draws,
                        new Columns<Draws>()
                                .number("rhat", "the largest rank-normalised split R-hat of any unknown", Draws::rhat)
                                .count(
                                        "effective_draws",
                                        "the fewest independent draws that those of any unknown are worth",
                                        draws -> Math.floor(draws.effective())));
    }

    private static Columns<Estimate> estimates() {
        return new Columns<Estimate>()
                .text("parameter", "an estimated name, or r0", Estimate::name)
                .number("estimate", "its value where the likelihood is greatest", Estimate::value)
                .number("low", "the lower end of its 95% interval by profile likelihood", Estimate::low)
                .number("high", "the upper end of its 95% interval by profile likelihood", Estimate::high)
                .flag("identifiable", "whether the data give the interval both ends", Estimate::isIdentifiable)
                .text("note", "why an end is empty, and what the parameter trades against", Estimate::note);
    }

    private Columns<Fitted> fitted() {
        Columns<Fitted> columns = new Columns<Fitted>()
                .text(
                        "series",
                        "its name under observe",
                        one -> problem.observed()
                                .get(one.observation().series())
                                .name())
                .number("t", "the time", one -> one.observation().time())
                .number(
                        "observed",
                        "the data's value, or for a running total its increase",
                        one -> one.observation().value())
                .number("fitted", "what the model says at the estimates", Fitted::mean)
                .number("low", "the 2.5% quantile of a new observation", Fitted::low)
                .number("high", "the 97.5% quantile of a new observation", Fitted::high)
                .number("residual", "observed less fitted, in standard deviations of the noise", Fitted::residual);
        return columns.part(one -> one.observation().time(), DateColumn.of(problem.model()));
    }

    private static Columns<NamedPoint> profiles() {
        return new Columns<NamedPoint>()
                .text("parameter", "an estimated name, or r0", NamedPoint::name)
                .number("held_at", "the value that it was held at", one -> one.point.heldAt())
                .number("log_likelihood", "the greatest that the others then reach", one -> one.point.logLikelihood());
    }

    private static List<NamedPoint> profilePoints(Fit fit) {
        return fit.estimates().stream()
                .flatMap(estimate -> estimate.profile().stream().map(point -> new NamedPoint(estimate.name(), point)))
                .toList();
    }

    private Columns<Draw> draws() {
        return new Columns<Draw>()
                .count("draw", "its number, counted from 1", draw -> draw.index + 1)
                .part(
                        Draw::values,
                        new Columns<double[]>()
                                .numbers("", problem.names(), "as it was drawn", values -> values)
                                .yielding());
    }

    /** Those of a fit that failed are empty. */
    private List<Draw> drawsOf(Fit fit) {
        double[] none = new double[problem.unknowns().size()];
        Arrays.fill(none, Double.NaN);
        return IntStream.range(0, problem.draws())
                .mapToObj(k -> new Draw(
                        k, fit.draws().map(found -> found.values().get(k)).orElse(none)))
                .toList();
    }
}
