package episweep.cli;

import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import java.util.List;
import java.util.Set;

/** Prints the formulas of one model's analysis. */
final class AnalysisFormulas {
    /** Definitions that use each other twice over can be written out to any length. */
    private static final double MOST_NODES = 100_000;

    private static final String TOO_LONG = "(too long to write out)";

    private final Set<String> declared;

    AnalysisFormulas(Model model) {
        declared = Set.copyOf(model.scope().names());
    }

    String text(Expr formula) {
        return fits(formula) ? Printer.text(formula, declared) : TOO_LONG;
    }

    String latex(Expr formula) {
        return fits(formula) ? Printer.latex(formula) : TOO_LONG;
    }

    private static boolean fits(Expr formula) {
        return Expr.rewrite(
                                List.of(formula),
                                (Expr node, List<Double> parts) ->
                                        parts.stream().reduce(1.0, Double::sum))
                        .get(0)
                <= MOST_NODES;
    }
}
