package episweep.output.report;

import episweep.input.fit.FitProblem;
import episweep.input.fit.FitProblem.Observed;
import episweep.numerics.profile.Profile;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.fit.FitTables;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.fit.StoredFit.EstimateRow;
import episweep.sweep.fit.StoredFit.FitRow;
import episweep.sweep.table.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The fit: its estimates, the data beside the model, the profiles and the draws, for as many rows of the table as fit. */
final class FitSection {
    private static final int MOST_FITS = 40;
    private static final int MOST_SERIES = 12;
    private static final int MOST_ESTIMATES = 300;
    private static final int MOST_PROFILES = 24;
    private static final int MOST_PAIRED = 8;

    /** These are shared among the fits that are shown. */
    private static final int MOST_OBSERVATIONS = 12_000;

    private static final int MOST_DRAWN_VALUES = 40_000;
    private static final int MOST_DRAWS = 1000;

    /** A series or a parameter of one fit. */
    private record Named(int fit, String name) {}

    private final StoredFit stored;
    private final FitProblem problem;
    private final List<FitRow> fits;
    private final int shown;
    private final Rows fitted;
    private final Rows profiles;
    private final Map<Named, List<Integer>> fittedRows;
    private final Map<Named, List<Integer>> profileRows;

    private FitSection(SweepOverview overview, FitProblem problem) {
        this.problem = problem;
        stored = new StoredFit(
                overview.job, name -> overview.sweep.tables().apply(name).orElseThrow());
        fits = stored.fits();
        shown = Math.min(
                fits.size(),
                Math.min(MOST_FITS, MOST_ESTIMATES / (problem.unknowns().size() + 1)));
        fitted = stored.read(FitTables.FITTED, "series", "t", "observed", "fitted", "low", "high", "residual");
        profiles = stored.read(FitTables.PROFILES, "parameter", "held_at", "log_likelihood");
        fittedRows = byFitAndName(fitted);
        profileRows = byFitAndName(profiles);
    }

    static Optional<Section> of(SweepOverview overview) {
        return overview.job
                .fit()
                .map(problem -> new FitSection(overview, problem))
                .flatMap(own -> {
                    Json data = Json.object()
                            .put("count", own.fits.size())
                            .put("threshold", Profile.THRESHOLD)
                            .put("seriesCount", own.problem.observed().size())
                            .put("unknownCount", own.problem.unknowns().size())
                            .put("drawCount", own.problem.draws())
                            .put("fits", Json.array(own.shown, own::fit));
                    return Section.drawn("fit", "Fit to the data", data, own.findings());
                });
    }

    /** The name is in the first column. */
    private Map<Named, List<Integer>> byFitAndName(Rows rows) {
        return IntStream.range(0, rows.size())
                .boxed()
                .collect(Collectors.groupingBy(row -> new Named(stored.fitOf(rows, row), rows.text(row, 0))));
    }

    private List<String> findings() {
        return fits.size() > 1
                ? List.of()
                : fits.get(0).estimates().stream()
                        .filter(row -> row.parameter().equals("r0") && row.identifiable())
                        .map(row ->
                                "The data put R₀ at " + Prose.number(row.estimate(), 3) + ", with a 95% interval of "
                                        + Prose.number(row.low(), 3) + " to " + Prose.number(row.high(), 3))
                        .toList();
    }

    private Json fit(int index) {
        FitRow fit = fits.get(index);
        List<Observed> series = problem.observed().stream()
                .filter(one -> fittedRows.containsKey(new Named(index, one.name())))
                .limit(MOST_SERIES)
                .toList();
        int most = MOST_OBSERVATIONS / shown / series.size();
        return Json.object()
                .put(
                        "name",
                        Prose.shortened(fit.texts().isEmpty() ? "row " + (index + 1) : String.join(", ", fit.texts())))
                .put("logLikelihood", fit.logLikelihood())
                .put("aic", fit.aic())
                .put("observations", fit.observations())
                .put("converged", fit.converged())
                .put("estimates", Json.array(fit.estimates().size(), k -> estimate(fit, k)))
                .put("series", series, one -> series(index, one, most))
                .put("draws", draws(index));
    }

    private Json estimate(FitRow fit, int index) {
        EstimateRow row = fit.estimates().get(index);
        boolean drawn = index < MOST_PROFILES || index == fit.estimates().size() - 1;
        List<Integer> points =
                drawn ? profileRows.getOrDefault(new Named(row.fit(), row.parameter()), List.of()) : List.of();
        return Json.object()
                .put("name", row.parameter())
                .put("estimate", row.estimate())
                .put("low", row.low())
                .put("high", row.high())
                .put("note", Prose.shortened(row.note(), 400, "…"))
                .put("at", points, point -> Json.of(profiles.number(point, 1)))
                .put("fall", Json.packed(points.size(), k -> profiles.number(points.get(k), 2) - fit.logLikelihood()));
    }

    private Json series(int fit, Observed series, int most) {
        List<Integer> rows = fittedRows.getOrDefault(new Named(fit, series.name()), List.of());
        long[] kept = ThinnedDesign.evenly(rows.size(), Math.min(rows.size(), most));
        Json.Members json = Json.object()
                .put("name", Prose.shortened(series.name()))
                .put("noise", series.noise().key().replace('_', ' '))
                .put("cumulative", series.cumulative())
                .put("count", rows.size());
        for (int column = 1; column <= 6; column++) {
            int own = column;
            json.put(
                    fitted.table().columns().get(column).name(),
                    Json.packed(kept.length, k -> fitted.number(rows.get((int) kept[k]), own)));
        }
        return json;
    }

    private Json draws(int fit) {
        int width = problem.unknowns().size();
        int paired = problem.draws() == 0 ? 0 : Math.min(width, MOST_PAIRED);
        double[] numbers = stored.job().design().estimates().orElseThrow().numbers();
        int count = Math.min(problem.draws(), Math.min(MOST_DRAWS, MOST_DRAWN_VALUES / shown / Math.max(1, paired)));
        long[] kept = Arrays.stream(ThinnedDesign.evenly(problem.draws(), count))
                .map(draw -> ((long) fit * problem.draws() + draw) * width)
                .toArray();
        return Json.array(paired, unknown -> Json.packed(count, k -> numbers[(int) kept[k] + unknown]));
    }
}
