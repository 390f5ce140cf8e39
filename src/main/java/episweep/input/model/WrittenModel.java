package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.dimension.Shapes;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Scope;
import episweep.input.text.Phrase;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A model before its dimensions are written out. Its lines have left sides such as {@code S[age]}, its formulas have
 * sums and subscripts, and its arrays hold the numbers of their files.
 */
record WrittenModel(Model lines, Shapes shapes, Origins origins) {
    /** The lines of a model, which are the model itself if it has no dimensions. */
    static WrittenModel of(Model model) {
        return model.strata()
                .map(Strata::written)
                .orElseGet(() -> new WrittenModel(
                        model, Shapes.NONE, new Origins(model.heading().where())));
    }

    /** The names that a formula uses as values, without their subscripts. */
    static Set<String> namesIn(Expr formula) {
        Set<String> names = new LinkedHashSet<>();
        for (Expr node : Expr.postOrder(List.of(formula), part -> part.op() != Op.SUM && part.uses(Op.SYMBOL))) {
            if (node.op() == Op.SUM) {
                names.addAll(namesIn(node.arg(0)));
            } else if (node.op() == Op.SYMBOL) {
                names.add(ArrayShape.bareName(node.name()));
            }
        }
        return names;
    }

    boolean hasDimensions() {
        return !shapes.dimensions().isEmpty();
    }

    WrittenModel with(Model other) {
        return new WrittenModel(other, shapes, origins);
    }

    List<ArrayShape> compartments() {
        return declared(lines.compartmentNames());
    }

    List<ArrayShape> parameters() {
        return declared(lines.parameterNames());
    }

    List<ArrayShape> definitions() {
        return declared(lines.definitions().stream().map(Model.Assignment::name).toList());
    }

    private List<ArrayShape> declared(List<String> leftSides) {
        return leftSides.stream()
                .map(ArrayShape::bareName)
                .distinct()
                .map(shapes::of)
                .toList();
    }

    /** The names that its formulas may use; {@code expansion} is applied to each formula that is parsed in it. */
    Scope scope(BiFunction<Expr, Phrase, Expr> expansion) {
        Function<List<ArrayShape>, List<String>> names =
                declared -> declared.stream().map(ArrayShape::name).toList();
        return new Scope(
                        names.apply(parameters()),
                        names.apply(compartments()),
                        names.apply(definitions()),
                        shapes,
                        expansion)
                .startingOn(lines.start());
    }

    /** The elements that a left side covers. */
    Selection selection(String leftSide) {
        return shapes.onLeft(leftSide, Indices.none());
    }

    /** The line that gives a compartment, a parameter or a definition its value, or some elements theirs. */
    Phrase lineOf(String name) {
        Selection wanted = selection(name);
        return Stream.of(
                        lines.compartmentNames().stream(),
                        lines.parameterNames().stream(),
                        lines.definitions().stream().map(Model.Assignment::name))
                .flatMap(names -> names)
                .filter(line -> ArrayShape.bareName(line).equals(wanted.array().name()))
                .filter(line -> selection(line).covered().intersects(wanted.covered()))
                .reduce((earlier, later) -> later)
                .map(origins::line)
                .orElseGet(() -> origins.line(name));
    }
}
