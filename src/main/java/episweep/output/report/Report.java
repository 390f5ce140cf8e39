package episweep.output.report;

import episweep.sweep.table.Column;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One HTML file about a sweep, which needs no other file and no network. */
public final class Report {
    public static final String FILE = "report.html";

    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final List<String> SCRIPTS = List.of(
            "data",
            "controls",
            "figure",
            "colours",
            "contour",
            "plane",
            "map",
            "diagram",
            "courses",
            "sensitivity",
            "main");

    /** Of the file's 5 MB, the scripts take 1.1 and the words at most 0.3. */
    private static final int BYTES_FOR_DATA = 3_500_000;

    /** The runs that the main columns are shown for: 50 values of three parameters, or 353 of two. */
    private static final int MOST_RUNS = 125_000;

    private final FinishedSweep sweep;
    private final Captions captions;

    private Report(FinishedSweep sweep) {
        this.sweep = sweep;
        captions = new Captions(sweep.job());
    }

    public static String html(FinishedSweep sweep) {
        return new Report(sweep).page();
    }

    private String page() {
        Layer shown = mainLayer();
        RareRuns census = new RareRuns(sweep, shown);
        Optional<Diagrams> diagrams =
                sweep.tables().apply("bifurcations").map(table -> new Diagrams(sweep.job(), table));
        Optional<Influences> influences = sweep.tables()
                .apply("sensitivity")
                .map(table -> new Influences(
                        sweep.job().design(),
                        table,
                        sweep.tables().apply("summary").orElseThrow()));
        Json.Fields data = Json.object()
                .put("name", Words.cut(sweep.job().name()))
                .put("runs", (double) sweep.runs())
                .put("headline", sweep.headline())
                .put("colour", colour())
                .put("time", captions.ofTime())
                .put("axes", shown.lattice.axes(captions))
                .put("courses", new Courses(sweep, captions).json(Typical.of(sweep, shown, census)))
                .put("bifurcations", diagrams.map(found -> found.json(captions)).orElse(Json.NULL))
                .put("statistics", influences.map(Influences::json).orElse(Json.NULL));
        data.put("layers", layers(shown, BYTES_FOR_DATA - data.end().size()));

        Finding finding = new Finding(sweep, shown, census);
        Tables tables = new Tables(sweep);
        return fill(
                resource("page.html"),
                Map.ofEntries(
                        Map.entry("name", Html.text(Words.cut(sweep.job().name()))),
                        Map.entry("finding", Html.text(finding.sentence())),
                        Map.entry("details", Html.text(finding.details(diagrams, influences))),
                        Map.entry("warnings", tables.warnings()),
                        Map.entry("regimes", tables.regimes()),
                        Map.entry("values", tables.values()),
                        Map.entry("failures", tables.failures(census.causes())),
                        Map.entry("provenance", tables.provenance()),
                        Map.entry("style", new Html(resource("page.css"))),
                        Map.entry("data", new Html(data.end().source())),
                        Map.entry("echarts", new Html(resource(ECHARTS))),
                        Map.entry(
                                "scripts",
                                Html.join(SCRIPTS.stream()
                                        .map(name -> new Html(resource(name + ".js")))
                                        .toList()))));
    }

    /** The columns that the finding and the first view of the map need. */
    private Layer mainLayer() {
        List<String> names = new ArrayList<>(List.of("outcome", sweep.headline()));
        if (sweep.isEpidemic()) {
            names.addAll(List.of("regime", "r0"));
        }
        if (sweep.isControlled()) {
            names.addAll(List.of("cost_uncontrolled", "averted_infections", "control_converged"));
        }
        List<Column> columns = sweep.computed().stream()
                .filter(column -> names.contains(column.name()))
                .toList();
        int runs = (int) Math.min(MOST_RUNS, BYTES_FOR_DATA / 2.0 / Layer.bytesEach(columns));
        return new Layer(sweep.results(), columns, Lattice.of(sweep.job().design(), runs));
    }

    /** What the map is coloured by at first. */
    private String colour() {
        if (sweep.failed() == sweep.runs()) {
            return "outcome";
        } else if (!sweep.isEpidemic() || sweep.isControlled()) {
            return sweep.headline();
        }
        return sweep.isTimeVarying() ? "outcome" : "regime";
    }

    /** All the columns at as many runs as there is room for; before that, if those are fewer, the main columns. */
    private Json layers(Layer shown, int room) {
        List<Column> columns = sweep.computed();
        List<Json> layers = new ArrayList<>();
        double bytesEach = Layer.bytesEach(columns);
        if (shown.size() * bytesEach > 0.9 * room) {
            layers.add(shown.json(shown.lattice, captions));
        }
        int left = room - layers.stream().mapToInt(Json::size).sum();
        // The titles and the notes come on top, and their size is known only once they are read.
        for (int cells = (int) (0.9 * left / bytesEach); cells > 0; cells /= 2) {
            Json all = new Layer(sweep.results(), columns, shown.lattice.thinned(cells)).json(shown.lattice, captions);
            if (all.size() <= left) {
                layers.add(all);
                break;
            }
        }
        return Json.array(layers.isEmpty() ? List.of(shown.json(shown.lattice, captions)) : layers);
    }

    /** Replaces each {@code {{name}}} of the template, and none that is in a part. */
    private static String fill(String template, Map<String, Html> parts) {
        List<String> pieces = new ArrayList<>();
        int done = 0;
        for (int open = template.indexOf("{{"); open >= 0; open = template.indexOf("{{", done)) {
            int close = template.indexOf("}}", open);
            pieces.add(template.substring(done, open));
            pieces.add(Objects.requireNonNull(parts.get(template.substring(open + 2, close)))
                    .source());
            done = close + 2;
        }
        pieces.add(template.substring(done));
        return String.join("", pieces);
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
