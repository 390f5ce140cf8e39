package episweep.output.report;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.job.Job;
import episweep.sweep.BifurcationTable;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The bifurcation diagrams of a few grid lines: one for each sequence of special points that the table holds. */
final class Diagrams {
    private static final int MOST_DIAGRAMS = 6;
    private static final int MOST_ROWS = 50_000;
    private static final int MOST_BYTES = 300_000;

    private final Job job;
    private final GridAxis along;
    private final Design lines;
    private final boolean wholeTable;
    private final List<Drawn> drawn = new ArrayList<>();

    private record GridLine(List<Double> values, List<String> labels) {}

    private record Drawn(String where, BifurcationDiagram diagram) {}

    Diagrams(Job job, StoredRows table) {
        this.job = job;
        String name = job.bifurcations().orElseThrow().along();
        List<Design.Axis> axes = new ArrayList<>(job.design().axes());
        along = (GridAxis) axes.stream()
                .filter(axis -> axis.names().contains(name))
                .findFirst()
                .orElseThrow();
        axes.set(axes.indexOf(along), GridAxis.list(name, along.lowest()));
        lines = new Design(axes);
        wholeTable = table.size() <= MOST_ROWS;
        List<GridLine> chosen = choose(table);
        List<double[]> values = chosen.stream()
                .map(line ->
                        line.values.stream().mapToDouble(Double::doubleValue).toArray())
                .toList();
        List<BifurcationDiagram> diagrams = BifurcationTable.diagrams(job, values);
        for (int k = 0; k < diagrams.size(); k++) {
            drawn.add(
                    new Drawn(Words.point(chosen.get(k).labels, lines.names(), values.get(k), name), diagrams.get(k)));
        }
        drawn.sort(Comparator.comparingInt(one -> -one.diagram.points().size()));
    }

    private List<GridLine> choose(StoredRows table) {
        if (lines.size() <= MOST_DIAGRAMS || table.size() == 0) {
            return Arrays.stream(Lattice.evenly(lines.size(), lines.size() <= MOST_DIAGRAMS ? (int) lines.size() : 1))
                    .mapToObj(this::gridLine)
                    .toList();
        }
        Map<List<String>, List<GridLine>> alike = new LinkedHashMap<>();
        kinds(table)
                .forEach((line, kinds) ->
                        alike.computeIfAbsent(kinds, key -> new ArrayList<>()).add(line));
        return alike.values().stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .limit(MOST_DIAGRAMS)
                .map(group -> group.get(group.size() / 2))
                .toList();
    }

    private GridLine gridLine(long index) {
        double[] values = new double[lines.names().size()];
        lines.values(index, values);
        return new GridLine(Arrays.stream(values).boxed().toList(), lines.labelsAt(index));
    }

    /** The table begins with the design's names and labels. Of a long one, ten stretches are read. */
    private Map<GridLine, List<String>> kinds(StoredRows table) {
        int values = lines.names().size();
        int keys = values + lines.labels().size();
        int continued = lines.names().indexOf(along.name());
        List<String> columns = Stream.concat(
                        table.table().columns().stream().limit(keys).map(Column::name), Stream.of("kind"))
                .toList();
        int length = wholeTable ? (int) table.size() : MOST_ROWS / 10;
        Map<GridLine, List<String>> kinds = new LinkedHashMap<>();
        for (long first : Lattice.evenly(table.size() - length + 1, wholeTable ? 1 : 10)) {
            Rows rows = table.read(columns, first, length);
            for (int row = 0; row < length; row++) {
                GridLine line = new GridLine(new ArrayList<>(), new ArrayList<>());
                for (int c = 0; c < keys; c++) {
                    if (c < values) {
                        line.values.add(c == continued ? along.lowest() : rows.number(row, c));
                    } else {
                        line.labels.add(rows.text(row, c));
                    }
                }
                kinds.computeIfAbsent(line, key -> new ArrayList<>()).add(rows.text(row, keys));
            }
        }
        return kinds;
    }

    String along() {
        return along.name();
    }

    /** The special points, if the sweep has just one grid line; else none. */
    List<SpecialPoint> ofOnlyLine() {
        return lines.size() == 1 ? drawn.get(0).diagram.points() : List.of();
    }

    Json json(Captions captions) {
        List<String> compartments = job.model().compartmentNames();
        List<String> counted = job.model().infection().counted();
        List<List<String>> sums = new ArrayList<>(List.of(counted));
        compartments.stream()
                .filter(name -> !counted.equals(List.of(name)))
                .limit(2L * Courses.MOST_CURVES)
                .forEach(name -> sums.add(List.of(name)));
        List<int[]> places = sums.stream()
                .map(names -> names.stream().mapToInt(compartments::indexOf).toArray())
                .toList();
        List<Json> fitting = new ArrayList<>();
        int bytes = 0;
        for (Drawn one : drawn) {
            Json json = diagram(one, places);
            if (bytes + json.size() <= MOST_BYTES) {
                bytes += json.size();
                fitting.add(json);
            }
        }
        return Json.object()
                .put("along", along.name())
                .put("title", captions.ofVaried(along.name()))
                .put("log", Json.of(along.isLog()))
                .put("lowest", along.lowest())
                .put("highest", along.highest())
                .put("lines", (double) lines.size())
                .put(
                        "heights",
                        Json.texts(sums.stream()
                                .map(names -> names.size() == 1
                                        ? captions.of(names.get(0))
                                        : Words.cut(String.join(" + ", names)))
                                .toList()))
                .put("diagrams", Json.array(fitting))
                .end();
    }

    private static Json diagram(Drawn one, List<int[]> places) {
        List<Branch> branches = one.diagram.branches();
        List<SpecialPoint> points = one.diagram.points();
        return Json.object()
                .put("where", one.where)
                .put("branches", Json.array(branches.size(), b -> branch(branches.get(b), places)))
                .put("points", Json.array(points.size(), p -> point(points.get(p), places)))
                .end();
    }

    private static Json branch(Branch branch, List<int[]> places) {
        List<Branch.Vertex> vertices = branch.vertices();
        StringBuilder stability = new StringBuilder();
        vertices.forEach(vertex -> stability.append(vertex.stability().key().charAt(0)));
        int size = vertices.size();
        return Json.object()
                .put("diseaseFree", Json.of(branch.diseaseFree()))
                .put("stability", stability.toString())
                .put("values", Json.array(size, v -> Json.of(vertices.get(v).value())))
                .put("r0", Json.packed(size, v -> vertices.get(v).r0()))
                .put(
                        "heights",
                        Json.array(
                                places.size(),
                                h -> Json.packed(size, v -> sum(vertices.get(v).state(), places.get(h)))))
                .end();
    }

    private static Json point(SpecialPoint point, List<int[]> places) {
        return Json.object()
                .put("kind", point.kind().key())
                .put("value", point.value())
                .put("r0", point.r0())
                .put("frequency", point.frequency())
                .put("note", Words.cut(point.note()))
                .put("heights", Json.array(places.size(), h -> Json.of(sum(point.state(), places.get(h)))))
                .end();
    }

    private static double sum(List<Double> state, int[] places) {
        return state.isEmpty()
                ? Double.NaN
                : IntStream.of(places).mapToDouble(state::get).reduce(0, Double::sum);
    }
}
