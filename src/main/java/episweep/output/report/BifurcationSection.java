package episweep.output.report;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.dimension.ArrayShape;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.BifurcationTable;
import episweep.sweep.table.Column;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bifurcation diagrams of a few grid lines: one for each sequence of special points that the table holds. */
final class BifurcationSection {
    private static final int MOST_DIAGRAMS = 6;
    private static final int MOST_BYTES = 300_000;

    /** Of a longer table, this many rows are read, in a few evenly spaced parts. */
    private static final int MOST_ROWS = 50_000;

    private static final int PARTS = 10;

    private final SweepOverview overview;
    private final Map<String, Integer> positions = new HashMap<>();
    private final GridAxis along;

    /** The design with the continued parameter held at NaN, so that each of its points is a grid line. */
    private final Design lines;

    /** The sums of compartments that a diagram can have as its height: the counted infected, and then single ones. */
    private final Map<String, List<String>> heights = new LinkedHashMap<>();

    private record GridLine(List<Double> values, List<String> labels) {
        Design.Point point() {
            return new Design.Point(
                    0, values.stream().mapToDouble(Double::doubleValue).toArray(), labels);
        }
    }

    private BifurcationSection(SweepOverview overview) {
        this.overview = overview;
        overview.job.model().compartmentNames().forEach(compartment -> positions.put(compartment, positions.size()));
        String name = overview.job.bifurcations().orElseThrow().along();
        List<Design.Axis> axes = new ArrayList<>(overview.job.design().axes());
        int position = axes.stream().map(Design.Axis::names).toList().indexOf(List.of(name));
        along = (GridAxis) axes.set(position, GridAxis.list(name, Double.NaN));
        lines = new Design(axes);
        List<String> counted = overview.job.model().infection().counted();
        List<ArrayShape> arrays = overview.job.model().compartmentArrays();
        heights.put(String.join(" + ", shortNames(counted, arrays)), counted);
        arrays.stream()
                .filter(array -> !array.elements().equals(counted))
                .limit(2L * TimeCourseSection.MOST_CURVES)
                .forEach(array -> heights.put(array.name(), array.elements()));
    }

    /** These compartments, with an array's own name in place of all of its elements. */
    private static List<String> shortNames(List<String> compartments, List<ArrayShape> arrays) {
        Set<String> given = Set.copyOf(compartments);
        Set<String> whole = arrays.stream()
                .filter(array -> given.containsAll(array.elements()))
                .map(ArrayShape::name)
                .collect(Collectors.toSet());
        return compartments.stream()
                .map(name -> whole.contains(ArrayShape.bareName(name)) ? ArrayShape.bareName(name) : name)
                .distinct()
                .toList();
    }

    static Optional<Section> of(SweepOverview overview) {
        return overview.sweep
                .tables()
                .apply("bifurcations")
                .flatMap(table -> new BifurcationSection(overview).section(table));
    }

    private Optional<Section> section(StoredRows table) {
        List<Design.Point> chosen = typicalLines(table);
        List<BifurcationDiagram> diagrams = BifurcationTable.diagrams(
                overview.job, chosen.stream().map(Design.Point::values).toList());
        List<Integer> richestFirst =
                new ArrayList<>(IntStream.range(0, diagrams.size()).boxed().toList());
        richestFirst.sort(Comparator.comparingInt(k -> -diagrams.get(k).points().size()));
        List<Json> fitting = new ArrayList<>();
        int bytes = 0;
        for (int k : richestFirst) {
            Json diagram = Json.object()
                    .put("where", Prose.point(lines.names(), chosen.get(k)))
                    .put("branches", diagrams.get(k).branches(), this::branch)
                    .put("points", diagrams.get(k).points(), this::specialPoint);
            if (bytes + diagram.size() <= MOST_BYTES) {
                bytes += diagram.size();
                fitting.add(diagram);
            }
        }
        Json data = Json.object()
                .put("along", along.name())
                .put("title", overview.captions.ofVaried(along.name()))
                .put("log", along.isLog())
                .put("lowest", along.lowest())
                .put("highest", along.highest())
                .put("lines", lines.size())
                .put("heights", heights.keySet(), name -> Json.of(overview.captions.of(name)))
                .put("diagrams", fitting, diagram -> diagram);
        return Section.drawn(
                "diagram", "Bifurcation diagram", data, lines.size() == 1 ? findings(diagrams.get(0)) : List.of());
    }

    /** All the lines if they are few, and else the middle one of those that share each of the commonest sequences. */
    private List<Design.Point> typicalLines(StoredRows table) {
        if (lines.size() <= MOST_DIAGRAMS || table.size() == 0) {
            int count = lines.size() <= MOST_DIAGRAMS ? (int) lines.size() : 1;
            return Arrays.stream(ThinnedDesign.evenly(lines.size(), count))
                    .mapToObj(lines::point)
                    .toList();
        }
        Map<List<String>, List<GridLine>> alike = new LinkedHashMap<>();
        kindsByLine(table)
                .forEach((line, kinds) ->
                        alike.computeIfAbsent(kinds, key -> new ArrayList<>()).add(line));
        return alike.values().stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .limit(MOST_DIAGRAMS)
                .map(group -> group.get(group.size() / 2).point())
                .toList();
    }

    /** The columns before {@code along} are the design's values and labels, and tell which line a row belongs to. */
    private Map<GridLine, List<String>> kindsByLine(StoredRows table) {
        List<String> names = table.table().columns().stream().map(Column::name).toList();
        int continued = lines.names().indexOf(along.name());
        boolean whole = table.size() <= MOST_ROWS;
        long length = whole ? table.size() : MOST_ROWS / PARTS;
        Map<GridLine, List<String>> kinds = new LinkedHashMap<>();
        for (long first : ThinnedDesign.evenly(table.size() - length + 1, whole ? 1 : PARTS)) {
            TableExcerpt rows = new TableExcerpt(table, names.subList(0, names.indexOf("kind") + 1), first, length);
            for (int k = 0; k < length; k++) {
                GridLine line = new GridLine(new ArrayList<>(), new ArrayList<>());
                for (Column key : rows.columns.subList(0, names.indexOf("along"))) {
                    if (TableExcerpt.holdsNumbers(key)) {
                        line.values.add(rows.numbers(key.name())[k]);
                    } else {
                        line.labels.add(rows.texts(key.name()).get(k));
                    }
                }
                line.values.set(continued, Double.NaN);
                kinds.computeIfAbsent(line, key -> new ArrayList<>())
                        .add(rows.texts("kind").get(k));
            }
        }
        return kinds;
    }

    private List<String> findings(BifurcationDiagram diagram) {
        List<String> points = diagram.points().stream()
                .filter(point -> point.kind() != BifurcationKind.UNRESOLVED)
                .map(point -> name(point.kind()) + " at " + along.name() + " = "
                        + Prose.number(point.value(), Headline.DIGITS))
                .toList();
        boolean fit = !points.isEmpty() && points.size() <= Headline.MOST_CLAUSES;
        return fit ? List.of("There is " + Prose.list(points)) : List.of();
    }

    private static String name(BifurcationKind kind) {
        return switch (kind) {
            case TRANSCRITICAL_FORWARD -> "a forward bifurcation";
            case TRANSCRITICAL_BACKWARD -> "a backward bifurcation";
            case HOPF -> "a Hopf point";
            default -> "a " + kind.key();
        };
    }

    private Json branch(Branch branch) {
        List<Branch.Vertex> vertices = branch.vertices();
        StringBuilder initials = new StringBuilder();
        vertices.forEach(vertex -> initials.append(vertex.stability().key().charAt(0)));
        return Json.object()
                .put("diseaseFree", branch.diseaseFree())
                .put("stability", initials.toString())
                .put("values", vertices, vertex -> Json.of(vertex.value()))
                .put("r0", Json.packed(vertices.size(), v -> vertices.get(v).r0()))
                .put(
                        "heights",
                        heights.values(),
                        names -> Json.packed(
                                vertices.size(), v -> sum(names, vertices.get(v).state())));
    }

    private Json specialPoint(SpecialPoint point) {
        return Json.object()
                .put("kind", point.kind().key())
                .put("value", point.value())
                .put("r0", point.r0())
                .put("frequency", point.frequency())
                .put("note", Prose.shortened(point.note()))
                .put(
                        "heights",
                        heights.values(),
                        names -> Json.of(point.state().isEmpty() ? Double.NaN : sum(names, point.state())));
    }

    private double sum(List<String> names, List<Double> state) {
        return names.stream().map(positions::get).map(state::get).reduce(0.0, Double::sum);
    }
}
