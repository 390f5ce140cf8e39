package episweep.epidemics.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.Rings;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Reads formulas as fractions. A part that is not rational, such as {@code exp(-mu*tau)}, is one more variable. */
final class Algebra {
    private static final int MOST_VARIABLES = 1_200;
    private static final int HIGHEST_POWER = 64;

    private final Function<Expr, Optional<Ratio>> numbers;
    private final List<Expr> variables;
    private final Fraction zero;
    private final Map<Expr, Fraction> known = new HashMap<>();

    /**
     * For some formulas and their parts.
     *
     * @param first the variables that get the first numbers, whether or not they are used
     * @param numbers the value of a part that is to be read as a number
     */
    Algebra(List<Expr> formulas, List<Expr> first, Function<Expr, Optional<Ratio>> numbers) {
        this.numbers = numbers;
        Set<Expr> found = new LinkedHashSet<>(first);
        Set<Expr> seen = new HashSet<>();
        formulas.forEach(formula -> collect(formula, seen, found));
        Budget.require(found.size() <= MOST_VARIABLES);
        variables = new ArrayList<>(found);
        zero = new Fraction(Rational.zero(Rings.MultivariateRingZ(Math.max(1, variables.size()))));
    }

    /** With every name a variable, in the given order. */
    static Algebra symbolic(List<Expr> formulas, List<Expr> order) {
        Set<Expr> used = new HashSet<>(Expr.postOrder(formulas));
        return new Algebra(
                formulas,
                order.stream().filter(used::contains).toList(),
                node -> node.op() == Op.CONSTANT && !node.is(Math.PI)
                        ? Optional.of(Ratio.of(node.value()))
                        : Optional.empty());
    }

    List<Expr> variables() {
        return variables;
    }

    Fraction constant(Ratio number) {
        return zero.constant(number);
    }

    Fraction variable(int index) {
        return zero.variable(index);
    }

    Fraction read(Expr formula) {
        return read(formula, UnaryOperator.identity(), known);
    }

    /** With each divisor replaced by something equal to it. */
    List<Fraction> read(List<Expr> formulas, UnaryOperator<Fraction> divisor) {
        Map<Expr, Fraction> done = new HashMap<>();
        return formulas.stream().map(formula -> read(formula, divisor, done)).toList();
    }

    private Fraction read(Expr formula, UnaryOperator<Fraction> divisor, Map<Expr, Fraction> done) {
        Fraction fraction = done.get(formula);
        if (fraction == null) {
            fraction = numbers.apply(formula).map(this::constant).orElseGet(() -> combine(formula, divisor, done));
            done.put(formula, fraction);
        }
        return fraction;
    }

    private Fraction combine(Expr node, UnaryOperator<Fraction> divisor, Map<Expr, Fraction> done) {
        List<Fraction> parts =
                parts(node).stream().map(part -> read(part, divisor, done)).toList();
        if (parts.isEmpty()) {
            return variable(variables.indexOf(node));
        }
        Fraction first = parts.get(0);
        return switch (node.op()) {
            case ADD -> first.plus(parts.get(1));
            case SUBTRACT -> first.minus(parts.get(1));
            case MULTIPLY -> first.times(parts.get(1));
            case DIVIDE -> first.over(divisor.apply(parts.get(1)));
            case NEGATE -> first.negated();
            case POWER -> first.power(exponent(node).orElseThrow());
            default -> first;
        };
    }

    /** What a rational node is made of; nothing for a variable. */
    private List<Expr> parts(Expr node) {
        return switch (node.op()) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> node.args();
            case POWER -> exponent(node).isPresent() ? List.of(node.arg(0)) : List.of();
            case IF ->
                numbers.apply(node.arg(0)).map(truth -> node.arg(truth.isZero() ? 2 : 1)).stream()
                        .toList();
            case DELAY ->
                numbers.apply(node.arg(1)).filter(Ratio::isZero).isPresent() ? List.of(node.arg(0)) : List.of();
            default -> List.of();
        };
    }

    private Optional<Integer> exponent(Expr power) {
        return numbers.apply(power.arg(1))
                .filter(number -> number.denominator().bitLength() == 1 && Math.abs(number.toDouble()) <= HIGHEST_POWER)
                .map(number -> number.numerator().intValue());
    }

    private void collect(Expr node, Set<Expr> seen, Set<Expr> found) {
        if (seen.add(node) && numbers.apply(node).isEmpty()) {
            List<Expr> parts = parts(node);
            if (parts.isEmpty()) {
                found.add(node);
            }
            parts.forEach(part -> collect(part, seen, found));
        }
    }
}
