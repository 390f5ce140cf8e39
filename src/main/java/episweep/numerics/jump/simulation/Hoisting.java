package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Formulas whose fixed parts are taken out, to be computed once for many jumps. No value changes.
 *
 * @param constants the parts that were taken out
 * @param symbols what stands for each of them in the formulas
 */
record Hoisting(List<Expr> formulas, List<Expr> constants, List<Expr> symbols) {
    /** Takes out the largest parts that hold no {@code variable}, and gives the k-th the k-th name. */
    static Hoisting of(List<Expr> formulas, Predicate<Expr> variable, IntFunction<Expr> naming) {
        Set<Expr> moving = Expr.containing(formulas, variable);
        List<Expr> constants = Expr.postOrder(formulas, moving::contains).stream()
                .filter(node -> !moving.contains(node) && node.op() != Op.CONSTANT)
                .toList();
        List<Expr> symbols =
                IntStream.range(0, constants.size()).mapToObj(naming).toList();
        Map<Expr, Expr> names = new HashMap<>();
        IntStream.range(0, constants.size()).forEach(k -> names.put(constants.get(k), symbols.get(k)));
        return new Hoisting(Expr.substitute(formulas, names), constants, symbols);
    }
}
