package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.Fraction.Factor;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Writes fractions as a paper would: as products of factors, each positive at the present values. */
final class Factored {
    /** Longer than this, a formula tells a reader less than the matrix that it comes from. */
    private static final int MOST_TERMS = 400;

    private static final int MOST_TERMS_TO_GROUP = 60;

    private final List<Expr> variables;
    private final double[] values;

    /** A formula's size, and its sign apart. */
    private record Signed(boolean negative, Expr size) {
        Expr whole() {
            return negative ? size.negated() : size;
        }
    }

    Factored(Algebra algebra, ToDoubleFunction<Expr> value) {
        variables = algebra.variables();
        values = variables.stream().mapToDouble(value).toArray();
    }

    Expr write(Fraction fraction) {
        Signed signed = signed(fraction);
        return signed.negative ? withMinus(signed.size) : signed.size;
    }

    /** With a minus sign outside the whole, where a sum can take it up. */
    Expr summand(Fraction fraction) {
        return signed(fraction).whole();
    }

    /** On the first factor, where it needs no brackets. */
    private static Expr withMinus(Expr size) {
        return size.op() == Op.MULTIPLY || size.op() == Op.DIVIDE
                ? Expr.of(size.op(), withMinus(size.arg(0)), size.arg(1))
                : size.negated();
    }

    private Signed signed(Fraction fraction) {
        if (fraction.isZero()) {
            return new Signed(false, Expr.ZERO);
        }
        List<Expr> above = new ArrayList<>();
        List<Expr> below = new ArrayList<>();
        Ratio number = split(fraction.numerator(), above).over(split(fraction.denominator(), below));
        double size = Math.abs(number.toDouble());
        boolean decimal = number.numerator().abs().bitLength() > 1
                && Ratio.of(number.toDouble()).equals(number);
        above.add(0, Expr.constant(decimal ? size : number.numerator().abs().doubleValue()));
        below.add(0, Expr.constant(decimal ? 1 : number.denominator().doubleValue()));
        return new Signed(number.signum() < 0, product(above).over(product(below)));
    }

    /** Lists a polynomial's factors, and returns the number that is left. */
    private Ratio split(Fraction polynomial, List<Expr> written) {
        Fraction left = polynomial;
        for (Factor factor : polynomial.factors()) {
            Fraction base = factor.base();
            double balance = base.balance(i -> values[i]);
            boolean mixed = base.terms().values().stream().anyMatch(number -> number.signum() < 0);
            if (mixed
                    && (balance < -1e-12
                            || (balance < 1e-12 && base.coefficient().signum() < 0))) {
                base = base.negated();
            }
            left = left.over(base.power(factor.exponent()));
            written.add(sum(summands(base)).apply(Op.POWER, Expr.constant(factor.exponent())));
        }
        return left.coefficient();
    }

    /** Groups the terms by the variable that shortens them most, as in beta1*(…) + beta2*(…). */
    private List<Signed> summands(Fraction polynomial) {
        int count = polynomial.terms().size();
        Budget.require(count <= MOST_TERMS);
        List<Fraction> best = List.of();
        int least = length(polynomial);
        for (int variable : count > 2 && count <= MOST_TERMS_TO_GROUP ? polynomial.variables() : List.<Integer>of()) {
            for (List<Fraction> parts : divisions(polynomial, variable)) {
                int length = factoredLength(parts.get(0)) + factoredLength(parts.get(1));
                if (length < least) {
                    least = length;
                    best = parts;
                }
            }
        }
        if (best.isEmpty()) {
            return polynomial.terms().entrySet().stream()
                    .sorted(Map.Entry.comparingByKey(Fraction::compare))
                    .map(term -> term(term.getKey(), term.getValue()))
                    .toList();
        }
        List<Signed> summands = new ArrayList<>();
        for (Fraction part : best) {
            List<Factor> factors = part.factors();
            boolean irreducible = factors.stream().mapToInt(Factor::exponent).sum() <= 1;
            summands.addAll(irreducible ? summands(part) : List.of(signed(part)));
        }
        return summands;
    }

    /** Into the terms with a variable and those without, and for a share p also into p*(…) + (1 - p)*(…). */
    private static List<List<Fraction>> divisions(Fraction polynomial, int variable) {
        Fraction rest = polynomial.without(List.of(variable));
        Fraction complement = rest.minus(rest.times(polynomial.variable(variable)));
        boolean linear = polynomial.coefficientsOf(variable).size() == 2;
        return (linear ? List.of(rest, complement) : List.of(rest))
                .stream()
                        .map(part -> List.of(polynomial.minus(part), part))
                        .filter(parts -> parts.stream().noneMatch(Fraction::isZero))
                        .toList();
    }

    private Signed term(List<Integer> monomial, Ratio coefficient) {
        List<Expr> factors = new ArrayList<>(List.of(Expr.constant(Math.abs(coefficient.toDouble()))));
        monomial.stream()
                .distinct()
                .forEach(i -> factors.add(
                        variables.get(i).apply(Op.POWER, Expr.constant(Collections.frequency(monomial, i)))));
        return new Signed(coefficient.signum() < 0, product(factors));
    }

    private static Expr sum(List<Signed> summands) {
        return Expr.sum(summands.stream()
                .sorted(Comparator.comparing(Signed::negative))
                .map(Signed::whole)
                .toList());
    }

    private static Expr product(List<Expr> factors) {
        return factors.stream().reduce(Expr.ONE, Expr::times);
    }

    private static int factoredLength(Fraction polynomial) {
        return Math.max(
                1,
                polynomial.factors().stream()
                        .mapToInt(factor -> length(factor.base()))
                        .sum());
    }

    /** How many names it takes to write out. A difference is harder to read than a sum, unless it is 1 - p. */
    private static int length(Fraction polynomial) {
        Map<List<Integer>, Ratio> terms = polynomial.terms();
        boolean plain = Polytope.hasNoMinus(terms)
                || Polytope.hasNoMinus(polynomial.negated().terms())
                || (terms.size() == 2 && terms.containsKey(List.<Integer>of()));
        return (plain ? 1 : 2)
                * terms.keySet().stream()
                        .mapToInt(monomial -> Math.max(1, monomial.size()))
                        .sum();
    }
}
