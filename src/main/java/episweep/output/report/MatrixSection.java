package episweep.output.report;

import episweep.input.design.Design;
import episweep.input.dimension.SquareMatrix;
import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Strata;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The model's contact matrices, and any others between the levels of one dimension, as heat maps. */
final class MatrixSection {
    /** Eight matrices of 85 ages. */
    private static final int MOST_CELLS = 60_000;

    private static final int MOST_MATRICES = 40;

    private MatrixSection() {}

    static Optional<Section> of(SweepOverview overview) {
        return overview.job.model().strata().flatMap(strata -> section(overview, strata));
    }

    /** A matrix that differs between runs is shown as it is in the first typical one. */
    private static Optional<Section> section(SweepOverview overview, Strata strata) {
        List<SquareMatrix> all = strata.parameters().stream()
                .flatMap(array -> SquareMatrix.in(array).stream())
                .filter(matrix -> matrix.dimension().size() > 1)
                .toList();
        Model model = overview.job.model();
        Design design = overview.job.design();
        long row = TypicalRuns.of(overview).keySet().stream().findFirst().orElse(0L);
        Map<String, Double> values =
                model.valuesAt(design.names(), design.point(row).values());
        List<Json> shown = new ArrayList<>();
        int cells = 0;
        for (SquareMatrix matrix : all) {
            if (cells + matrix.elements().length <= MOST_CELLS && shown.size() < MOST_MATRICES) {
                cells += matrix.elements().length;
                List<Expr> formulas = Arrays.stream(matrix.elements())
                        .mapToObj(strata.elements(matrix.array())::get)
                        .toList();
                boolean varies = !Collections.disjoint(
                        FormulaDependencies.dependents(
                                model, formulas, term -> design.names().contains(term.name())),
                        formulas);
                shown.add(Json.object()
                        .put("name", Prose.shortened(matrix.name()))
                        .put("title", overview.captions.of(matrix.name()))
                        .put("dimension", matrix.dimension().name())
                        .put("levels", matrix.dimension().levels(), level -> Json.of(Prose.shortened(level, 40, "…")))
                        .put("where", varies ? "run " + (row + 1) + ": " + overview.point(row) : "")
                        .put(
                                "values",
                                Json.packed(
                                        formulas.size(),
                                        k -> formulas.get(k)
                                                .evaluate(0, name -> values.getOrDefault(name, Double.NaN)))));
            }
        }
        Json data = Json.object().put("count", all.size()).put("shown", shown, matrix -> matrix);
        return shown.isEmpty() ? Optional.empty() : Section.drawn("matrices", "Mixing between levels", data, List.of());
    }
}
