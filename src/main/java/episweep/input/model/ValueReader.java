package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.expression.Scope;
import episweep.input.series.SeriesLine;
import episweep.input.series.SeriesReader;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads the lines that declare compartments, parameters and series, in a model or in a job. */
final class ValueReader {
    private record Declared<T>(T text, LeftSide left) {}

    private final Scope scope;
    private final Origins origins;
    private final Path base;

    /** The paths of data files are taken from the folder {@code base}. */
    ValueReader(Scope scope, Origins origins, Path base) {
        this.scope = scope;
        this.origins = origins;
        this.base = base;
    }

    List<Model.Compartment> compartments(List<ModelText.CompartmentText> lines) {
        Predicate<ModelText.CompartmentText> described =
                line -> line.signed() || !line.about().isEmpty();
        return declared(lines, ModelText.CompartmentText::name, described, (line, left) -> {
            Expr initial = value(
                    left, line.initial(), "the initial value of " + line.name().quoted());
            return new Model.Compartment(left.name(), initial, line.signed(), line.about());
        });
    }

    List<Model.Parameter> parameters(List<ModelText.ParameterText> lines) {
        Predicate<ModelText.ParameterText> described = line -> Double.isFinite(line.min())
                || Double.isFinite(line.max())
                || !line.about().isEmpty();
        return declared(lines, ModelText.ParameterText::name, described, (line, left) -> {
            Expr value =
                    value(left, line.value(), "the parameter " + line.name().quoted());
            return new Model.Parameter(left.name(), value, line.min(), line.max(), line.about());
        });
    }

    List<SeriesLine> series(List<YamlNode.Entry> lines) {
        int[] points = {0};
        return declared(lines, YamlNode.Entry::key, line -> false, (line, left) -> {
            SeriesReader reader = new SeriesReader(
                    line.key(),
                    left.selection().indices(),
                    (text, role) -> left.value(text, scope, role),
                    scope.start(),
                    base);
            SeriesLine series = new SeriesLine(left.name(), reader.read(line.value()));
            series.series().forEach(one -> points[0] += one.times().size());
            Limit.SERIES_POINTS.check(points[0], line.value()::where);
            origins.add(series.formula(), line.value()::where);
            series.series().forEach(one -> one.gaps().values().forEach(gap -> origins.add(gap, line.value()::where)));
            return series;
        });
    }

    private Expr value(LeftSide left, YamlNode node, String what) {
        return origins.add(left.value(node, scope, what, base), node::where);
    }

    /**
     * Reads lines that must give every element of their names a value.
     *
     * @param described whether a line has more than a value, which only the first of an array may
     */
    <T, R> List<R> declared(
            List<T> lines, Function<T, Phrase> name, Predicate<T> described, BiFunction<T, LeftSide, R> reader) {
        List<Declared<T>> ordered = LeftSide.ordered(
                lines.stream()
                        .map(line ->
                                new Declared<>(line, LeftSide.of(name.apply(line), scope, Phrase::text, List.of())))
                        .toList(),
                Declared::left);
        Map<ArrayShape, Phrase> firstLines = new LinkedHashMap<>();
        for (Declared<T> line : ordered) {
            origins.add(line.left);
            if (firstLines.putIfAbsent(line.left.array(), line.left.written()) != null && described.test(line.text)) {
                throw line.left
                        .written()
                        .fault("an array is described once, for all of its elements", "move this to its first line");
            }
        }
        List<LeftSide> sides = ordered.stream().map(Declared::left).toList();
        Optional<String> missing = LeftSide.firstUncovered(List.copyOf(firstLines.keySet()), sides);
        if (missing.isPresent()) {
            ArrayShape array = scope.shapes().of(ArrayShape.bareName(missing.get()));
            throw Objects.requireNonNull(firstLines.get(array))
                    .fault(
                            "no line gives " + missing.get() + " its value",
                            "add one for " + array.text() + ", which the lines for single levels override");
        }
        return ordered.stream().map(line -> reader.apply(line.text, line.left)).toList();
    }
}
