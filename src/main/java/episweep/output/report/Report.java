package episweep.output.report;

import episweep.output.text.Html;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** One HTML file about a sweep, which needs no other file and no network. */
public final class Report {
    public static final String FILE = "report.html";

    /** In the order of the page. Each is empty for a sweep that it has nothing to show of. */
    private static final List<Function<SweepOverview, Optional<Section>>> SECTIONS = List.of(
            FitSection::of,
            FanSection::of,
            WrittenSections::singleRun,
            MapSection::of,
            ChanceSection::of,
            BifurcationSection::of,
            TimeCourseSection::of,
            LevelSection::of,
            MatrixSection::of,
            SensitivitySection::of,
            WrittenSections::failures,
            WrittenSections::provenance);

    private static final List<String> SHARED_SCRIPTS =
            List.of("data", "controls", "figure", "colours", "contour", "plane");
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

    private Report() {}

    public static String html(FinishedSweep sweep) {
        SweepOverview overview = new SweepOverview(sweep);
        List<Section> sections = SECTIONS.stream()
                .flatMap(section -> section.apply(overview).stream())
                .toList();
        String name = Prose.shortened(sweep.job().name());
        Json.Members data = Json.object()
                .put("name", name)
                .put("runs", sweep.job().runs())
                .put("replicates", overview.stochastic ? Json.of(sweep.job().replicates()) : Json.NULL)
                .put("time", overview.captions.ofTime())
                .put(
                        "start",
                        overview.job.model().start().map(LocalDate::toString).orElse(""))
                .put("axes", MapSection.axes(overview));
        List<String> scripts = new ArrayList<>(SHARED_SCRIPTS);
        for (Section section : sections) {
            if (section.data().isPresent()) {
                data.put(section.id(), section.data().get());
                scripts.add(section.id());
            }
        }
        scripts.add("main");
        data.put("layers", MapSection.layers(overview, SweepOverview.BYTES_FOR_DATA - data.size()));
        Headline headline = new Headline(overview);
        Map<String, Html> parts = Map.of(
                "name", Html.text(name),
                "header",
                        headline.html(sections.stream()
                                .flatMap(section -> section.findings().stream())
                                .toList()),
                "sections", Html.join(sections.stream().map(Section::html)),
                "style", resource("page.css"),
                "data", new Html(data.compact()),
                "echarts", resource(ECHARTS),
                "scripts", Html.join(scripts.stream().map(script -> resource(script + ".js"))));
        // The template has each name between {{ and }}, so the pieces are its own text and a name in turn.
        String[] pieces = resource("page.html").source().split("\\{\\{|}}", -1);
        for (int k = 1; k < pieces.length; k += 2) {
            pieces[k] = Objects.requireNonNull(parts.get(pieces[k])).source();
        }
        return String.join("", pieces);
    }

    private static Html resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new Html(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
