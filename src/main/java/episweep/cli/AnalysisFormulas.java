package episweep.cli;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.series.SeriesLine;
import episweep.input.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/** Prints the formulas of one model's analysis. */
final class AnalysisFormulas {
    /** Definitions that use each other twice over can be written out to any length. */
    private static final double MOST_NODES = 100_000;

    private static final String TOO_LONG = "(too long to write out)";

    private final Set<String> declared;

    /** The name of each series, by its formula. A table of numbers reads better by its name. */
    private final Map<Expr, Expr> series = new HashMap<>();

    AnalysisFormulas(Model model) {
        declared = Set.copyOf(model.scope().names());
        for (SeriesLine line : model.series()) {
            Expr name = Expr.symbol(line.name());
            Expr formula = model.inline(name);
            if (formula.uses(Op.TIME)) {
                series.putIfAbsent(formula, name);
            }
        }
    }

    String text(Expr formula) {
        return fits(named(formula)) ? Printer.text(named(formula), declared) : TOO_LONG;
    }

    /** The text with its numbers rounded to six digits. */
    String roundedText(Expr formula) {
        BiFunction<Expr, List<Expr>, Expr> round = (node, parts) -> node.op() == Op.CONSTANT
                ? Expr.constant(Double.parseDouble(Numbers.brief(node.value())))
                : node.with(parts);
        return text(Expr.rewrite(List.of(named(formula)), round).get(0));
    }

    String latex(Expr formula) {
        return fits(named(formula)) ? Printer.latex(named(formula)) : TOO_LONG;
    }

    private Expr named(Expr formula) {
        return series.isEmpty() || !formula.uses(Op.TIME) ? formula : formula.substitute(series);
    }

    private static boolean fits(Expr formula) {
        BiFunction<Expr, List<Double>, Double> count =
                (node, parts) -> parts.stream().reduce(1.0, Double::sum);
        return Expr.rewrite(List.of(formula), count).get(0) <= MOST_NODES;
    }
}
