package episweep.output.report;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.Criticality;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.cycle.CycleBranch;
import episweep.epidemics.cycle.CycleLine;
import episweep.epidemics.diagram.LineAnalyzer;
import episweep.epidemics.diagram.LineDiagram;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.dimension.ArrayShape;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.BifurcationTable;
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
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bifurcation diagrams of a few grid lines: one for each sequence of special points that the table holds. */
final class BifurcationSection {
    private static final int MOST_DIAGRAMS = 6;
    private static final int MOST_BYTES = 300_000;

    /** Cycles and orbit diagrams take far longer, and far more room. */
    private static final int MOST_DIAGRAMS_WITH_CYCLES = 3;

    private final SweepOverview overview;
    private final Map<String, Integer> positions = new HashMap<>();
    private final GridAxis along;

    /** The design with the continued parameter held at NaN, so that each of its points is a grid line. */
    private final Design lines;

    /** The sums of compartments that a diagram can have as its height: the counted infected, and then single ones. */
    private final Map<String, List<String>> heights = new LinkedHashMap<>();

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
        StoredPoints stored = new StoredPoints(table, lines.names().indexOf(along.name()));
        LineAnalyzer analyzer = BifurcationTable.analyzer(overview.job);
        List<Design.Point> chosen = typicalLines(stored);
        List<LineDiagram> diagrams = chosen.stream()
                .map(line -> analyzer.diagram(line.values(), List.copyOf(heights.values())))
                .toList();
        List<Integer> richestFirst =
                new ArrayList<>(IntStream.range(0, diagrams.size()).boxed().toList());
        richestFirst.sort(Comparator.comparingInt(k -> -diagrams.get(k).points().size()));
        List<Json> fitting = new ArrayList<>();
        int bytes = 0;
        for (int k : richestFirst) {
            LineDiagram line = diagrams.get(k);
            Json diagram = Json.object()
                    .put("where", Prose.point(lines.names(), chosen.get(k)))
                    .put("branches", line.equilibria().branches(), this::branch)
                    .put("forced", line.forced())
                    .put("cycles", line.cycles(), this::cycleBranch)
                    .put(
                            "orbits",
                            orbits(
                                    line.forced()
                                            ? analyzer.strobes(chosen.get(k).values())
                                            : List.of()))
                    .put("points", line.points(), point -> specialPoint(point, line.cycles()));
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
                .put("curves", BoundaryCurves.of(analyzer, lines, stored, positions.size()), curves -> curves)
                .put("diagrams", fitting, diagram -> diagram);
        return Section.drawn(
                "diagram", "Bifurcation diagram", data, lines.size() == 1 ? findings(diagrams.get(0)) : List.of());
    }

    /** All the lines if they are few, and else the middle one of those that share each of the commonest sequences. */
    private List<Design.Point> typicalLines(StoredPoints stored) {
        int most =
                overview.job.experiment().cycles() || overview.hasLongRun ? MOST_DIAGRAMS_WITH_CYCLES : MOST_DIAGRAMS;
        if (lines.size() <= most || stored.byLine.isEmpty()) {
            int count = lines.size() <= most ? (int) lines.size() : 1;
            return Arrays.stream(ThinnedDesign.evenly(lines.size(), count))
                    .mapToObj(lines::point)
                    .toList();
        }
        Map<List<BifurcationKind>, List<StoredPoints.LineKey>> alike = new LinkedHashMap<>();
        stored.byLine.forEach((line, points) -> alike.computeIfAbsent(
                        points.stream().map(SpecialPoint::kind).toList(), key -> new ArrayList<>())
                .add(line));
        return alike.values().stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .limit(most)
                .map(group -> group.get(group.size() / 2).point())
                .toList();
    }

    private List<String> findings(LineDiagram diagram) {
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
            default -> "a " + kind.key().replace('_', ' ');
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

    private Json cycleBranch(CycleBranch branch) {
        List<CycleBranch.Vertex> vertices = branch.vertices();
        StringBuilder initials = new StringBuilder();
        vertices.forEach(vertex -> initials.append(vertex.stability().key().charAt(0)));
        Function<ToDoubleFunction<CycleBranch.Extent>, Json> side = end -> Json.array(
                heights.size(),
                h -> Json.packed(
                        vertices.size(),
                        v -> end.applyAsDouble(vertices.get(v).extents().get(h))));
        return Json.object()
                .put("stability", initials.toString())
                .put("values", vertices, vertex -> Json.of(vertex.value()))
                .put(
                        "periods",
                        Json.packed(vertices.size(), v -> vertices.get(v).period()))
                .put("lows", side.apply(CycleBranch.Extent::low))
                .put("highs", side.apply(CycleBranch.Extent::high));
    }

    /** Of the counted infected alone. */
    private Json orbits(List<CycleLine.Strobe> strobes) {
        List<String> counted = overview.job.model().infection().counted();
        double[] dots = strobes.stream()
                .flatMap(strobe -> strobe.states().stream())
                .mapToDouble(state -> sum(counted, Arrays.stream(state).boxed().toList()))
                .toArray();
        return Json.object()
                .put("values", strobes, strobe -> Json.of(strobe.value()))
                .put("counts", strobes, strobe -> Json.of((long) strobe.states().size()))
                .put("dots", Json.packed(dots.length, k -> dots[k]));
    }

    /** A point of a cycle is drawn at the top of that cycle, which is a vertex of its branch. */
    private Json specialPoint(SpecialPoint point, List<CycleBranch> cycles) {
        List<List<String>> sums = List.copyOf(heights.values());
        Optional<CycleBranch.Vertex> cycle = cycles.stream()
                .flatMap(branch -> branch.vertices().stream())
                .filter(vertex -> vertex.value() == point.value())
                .findFirst();
        IntToDoubleFunction height = h -> point.state().isEmpty()
                ? cycle.map(vertex -> vertex.extents().get(h).high()).orElse(Double.NaN)
                : sum(sums.get(h), point.state());
        return Json.object()
                .put("kind", point.kind().key())
                .put("value", point.value())
                .put("r0", point.r0())
                .put("frequency", point.state().isEmpty() ? Double.NaN : point.frequency())
                .put("criticality", point.criticality().map(Criticality::key).orElse(""))
                .put("note", Prose.shortened(point.note()))
                .put("heights", Json.array(sums.size(), h -> Json.of(height.applyAsDouble(h))));
    }

    private double sum(List<String> names, List<Double> state) {
        return names.stream().map(positions::get).map(state::get).reduce(0.0, Double::sum);
    }
}
