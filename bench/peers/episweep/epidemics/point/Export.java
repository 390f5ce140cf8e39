package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Writes a job's equations as C++, Python and R, and its points as doubles. The peers get what tuning by hand would give
 * them: shared terms are computed once, and terms of the parameters alone before the run.
 */
public final class Export {
    private final List<Expr> state;
    private final List<Expr> constants;

    private Export(List<Expr> state, List<Expr> formulas) {
        this.state = state;
        Set<Expr> moving = Expr.containing(formulas, node -> state.contains(node) || node.op() == Op.TIME);
        constants = Stream.concat(
                        formulas.stream(),
                        Expr.postOrder(formulas).stream()
                                .filter(moving::contains)
                                .flatMap(node -> node.args().stream()))
                .filter(node -> !moving.contains(node) && node.op() != Op.CONSTANT)
                .distinct()
                .toList();
    }

    /** Arguments: the job, and the folder to write to. */
    public static void main(String[] args) throws IOException {
        Subject subject = Subject.of(args[0], 1);
        Path folder = Path.of(args[1]);
        List<Expr> state = subject.job().model().state();
        Problem problem = subject.plain();
        List<Expr> rates = problem.rates();
        List<Expr> jacobian = Derivatives.jacobian(rates, state);
        Export export = new Export(
                state, Stream.concat(rates.stream(), jacobian.stream()).toList());
        Files.writeString(folder.resolve("model.h"), """
                constexpr int N = %d, P = %d;
                inline void rates(const double* y, double* out, double t, const double* p) {
                %s}
                inline void jacobian(const double* y, double* out, double t, const double* p) {
                %s}
                """.formatted(
                        state.size(),
                        export.constants.size(),
                        export.code(rates, "  const double ", "  ", 0),
                        export.code(jacobian, "  const double ", "  ", 0)));
        Files.writeString(
                folder.resolve("model.py"),
                "from math import *\ndef rates(y, t, p):\n  y = y.tolist(); out = [0] * len(y)\n"
                        + export.code(rates, "  ", "  ", 0) + "  return out\n");
        Files.writeString(
                folder.resolve("model.R"),
                "rates <- function(t, y, p) {\n  out <- y\n" + export.code(rates, "  ", "  ", 1) + "  list(out)\n}\n");
        export.points(subject, folder.resolve("points.bin"));
    }

    /** The counts of compartments and constants, the end and the tolerances; then each run's values of both. */
    private void points(Subject subject, Path file) throws IOException {
        Formulas formulas = new Formulas(constants, List.of(), subject.formulation().parameters);
        double[] first = subject.starts().get(0).parameters();
        ByteBuffer bytes = ByteBuffer.allocate(8 * (5 + subject.starts().size() * (state.size() + constants.size())))
                .order(ByteOrder.LITTLE_ENDIAN);
        var doubles = bytes.asDoubleBuffer();
        doubles.put(state.size()).put(constants.size()).put(subject.job().time());
        doubles.put(subject.job().experiment().tolerance().relative()).put(first[first.length - 1]);
        for (ParameterPoint start : subject.starts()) {
            doubles.put(start.initial()).put(formulas.evaluate(0, start.initial(), start.parameters()));
        }
        Files.write(file, bytes.array());
    }

    private String code(List<Expr> formulas, String declaration, String indent, int base) {
        Map<Expr, String> names = new HashMap<>(Map.of(Expr.TIME, "t"));
        state.forEach(symbol -> names.put(symbol, "y[" + (base + state.indexOf(symbol)) + "]"));
        constants.forEach(node -> names.put(node, "p[" + (base + constants.indexOf(node)) + "]"));
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < formulas.size(); i++) {
            String value = name(formulas.get(i), names, lines, declaration);
            lines.add(indent + "out[" + (base + i) + "] = " + value + ";\n");
        }
        return String.join("", lines);
    }

    private static String name(Expr node, Map<Expr, String> names, List<String> lines, String declaration) {
        if (node.op() == Op.CONSTANT) {
            return "(" + Numbers.exact(node.value()) + ")";
        }
        if (!names.containsKey(node)) {
            Object[] args = node.args().stream()
                    .map(arg -> name(arg, names, lines, declaration))
                    .toArray();
            String form = switch (node.op()) {
                case ADD -> "%s + %s";
                case SUBTRACT -> "%s - %s";
                case MULTIPLY -> "%s * %s";
                case DIVIDE -> "%s / %s";
                case NEGATE -> "-%s";
                case COS -> "cos(%s)";
                default -> throw new IllegalArgumentException("no peer's form of " + node.op());
            };
            names.put(node, "v" + names.size());
            lines.add(declaration + names.get(node) + " = " + form.formatted(args) + ";\n");
        }
        return names.get(node);
    }
}
