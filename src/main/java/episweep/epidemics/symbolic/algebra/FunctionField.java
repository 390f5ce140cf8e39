package episweep.epidemics.symbolic.algebra;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Reads formulas as rational functions. A part that is not rational, such as {@code exp(-mu*tau)}, is a variable. */
public final class FunctionField {
    private static final int MOST_VARIABLES = 1_200;
    private static final int HIGHEST_POWER = 64;

    public final List<Expr> variables;
    public final RationalFunction zero;

    private final UnaryOperator<Expr> standIn;

    /**
     * The field in which some formulas lie.
     *
     * @param leading the variables that get the first numbers, whether or not they are used
     * @param standIn what to read in place of each part of a formula, such as a parameter's value for its name
     */
    public FunctionField(List<Expr> formulas, List<Expr> leading, UnaryOperator<Expr> standIn) {
        this.standIn = standIn;
        Set<Expr> found = new LinkedHashSet<>(leading);
        Set<Expr> seen = new HashSet<>();
        formulas.forEach(formula -> collectVariables(formula, seen, found));
        WorkLimit.require(found.size() <= MOST_VARIABLES);
        variables = List.copyOf(found);
        zero = RationalFunction.zero(variables.size());
    }

    /** Whether a power with this exponent is read as a product. */
    public static boolean isSmallInteger(double exponent) {
        return exponent == Math.rint(exponent) && Math.abs(exponent) <= HIGHEST_POWER;
    }

    public List<RationalFunction> read(List<Expr> formulas) {
        return read(formulas, UnaryOperator.identity());
    }

    /** Reads formulas with each divisor replaced by a function that equals it where they will be used. */
    public List<RationalFunction> read(List<Expr> formulas, UnaryOperator<RationalFunction> divisor) {
        Map<Expr, RationalFunction> done = new HashMap<>();
        return Lists.map(formulas, formula -> read(formula, divisor, done));
    }

    private RationalFunction read(
            Expr formula, UnaryOperator<RationalFunction> divisor, Map<Expr, RationalFunction> done) {
        RationalFunction function = done.get(formula);
        if (function == null) {
            Expr node = standIn.apply(formula);
            IntFunction<RationalFunction> operand = k -> read(node.arg(k), divisor, done);
            function = switch (isArithmetic(node) ? node.op() : Op.SYMBOL) {
                case ADD -> operand.apply(0).plus(operand.apply(1));
                case SUBTRACT -> operand.apply(0).minus(operand.apply(1));
                case MULTIPLY -> operand.apply(0).times(operand.apply(1));
                case DIVIDE -> operand.apply(0).over(divisor.apply(operand.apply(1)));
                case NEGATE -> operand.apply(0).negated();
                case POWER -> operand.apply(0).power((int) node.arg(1).value());
                default ->
                    variables.contains(node)
                            ? zero.variable(variables.indexOf(node))
                            : zero.constant(Rational.of(node.value()));
            };
            done.put(formula, function);
        }
        return function;
    }

    private static boolean isArithmetic(Expr node) {
        return switch (node.op()) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> true;
            case POWER ->
                node.arg(1).op() == Op.CONSTANT && isSmallInteger(node.arg(1).value());
            default -> false;
        };
    }

    private void collectVariables(Expr formula, Set<Expr> seen, Set<Expr> found) {
        if (seen.add(formula)) {
            Expr node = standIn.apply(formula);
            if (isArithmetic(node)) {
                node.args().forEach(operand -> collectVariables(operand, seen, found));
            } else if (node.op() != Op.CONSTANT) {
                found.add(node);
            }
        }
    }
}
