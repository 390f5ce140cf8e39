package episweep.epidemics.symbolic.algebra;

import episweep.epidemics.symbolic.algebra.RationalFunction.Factor;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes rational functions as a paper would: as products of factors, each positive at the present values. */
public final class FactoredForm {
    /** Longer than this, a formula tells a reader less than the matrix that it comes from. */
    private static final int MOST_TERMS = 400;

    private static final int MOST_TERMS_TO_GROUP = 60;

    /** A factor this small beside its terms is 0 but for rounding, so its constant term chooses its sign. */
    private static final double ROUNDING = 1e-12;

    private final List<Expr> variables;
    private final double[] values;

    private record Signed(boolean negative, Expr magnitude) {
        Expr formula() {
            return negative ? magnitude.negated() : magnitude;
        }
    }

    /** For the functions of a field whose variables have these present values. */
    public FactoredForm(FunctionField field, double[] values) {
        variables = field.variables;
        this.values = values;
    }

    /** The formula, with any minus sign on its first factor, where it needs no brackets. */
    public Expr write(RationalFunction function) {
        Signed signed = signed(function);
        return signed.negative ? negateFirstFactor(signed.magnitude) : signed.magnitude;
    }

    /** The formula, with any minus sign outside the whole, where a sum turns it into a subtraction. */
    public Expr writeAsSummand(RationalFunction function) {
        return signed(function).formula();
    }

    private static Expr negateFirstFactor(Expr product) {
        return product.op() == Op.MULTIPLY || product.op() == Op.DIVIDE
                ? Expr.of(product.op(), negateFirstFactor(product.arg(0)), product.arg(1))
                : product.negated();
    }

    private Signed signed(RationalFunction function) {
        if (function.isZero()) {
            return new Signed(false, Expr.ZERO);
        }
        List<Expr> above = new ArrayList<>();
        List<Expr> below = new ArrayList<>();
        Rational number = listFactors(function.numerator(), above).over(listFactors(function.denominator(), below));
        double numerator = Math.abs(number.value().getNumerator().doubleValue());
        double denominator = number.value().getDenominator().doubleValue();
        // 3/10 is written as 0.3, but 1/2 and 2/3 stay fractions.
        boolean decimal = numerator > 1 && Rational.of(number.toDouble()).equals(number);
        return new Signed(
                number.signum() < 0,
                product(decimal ? Math.abs(number.toDouble()) : numerator, above)
                        .over(product(decimal ? 1 : denominator, below)));
    }

    /** Adds a polynomial's factors to a list, and returns the number that is left. */
    private Rational listFactors(RationalFunction polynomial, List<Expr> written) {
        RationalFunction left = polynomial;
        for (Factor factor : polynomial.factors()) {
            RationalFunction base = factor.base();
            double value = base.relativeValue(values);
            boolean negative = Math.abs(value) < ROUNDING ? base.coefficient().signum() < 0 : value < 0;
            base = negative && base.hasNegativeTerm() ? base.negated() : base;
            left = left.over(base.power(factor.exponent()));
            Expr sum = summands(base).stream()
                    .sorted(Comparator.comparing(Signed::negative))
                    .map(Signed::formula)
                    .reduce(Expr.ZERO, Expr::plus);
            written.add(sum.apply(Op.POWER, Expr.constant(factor.exponent())));
        }
        return left.coefficient();
    }

    /** Groups the terms by the variable that shortens them most, as in beta1*(…) + beta2*(…). */
    private List<Signed> summands(RationalFunction polynomial) {
        int count = polynomial.terms().size();
        WorkLimit.require(count <= MOST_TERMS);
        List<RationalFunction> best = List.of();
        int least = length(polynomial);
        for (int variable : count > 2 && count <= MOST_TERMS_TO_GROUP ? polynomial.variables() : List.<Integer>of()) {
            for (RationalFunction part : separableParts(polynomial, variable)) {
                RationalFunction rest = polynomial.minus(part);
                int length = part.isZero() || rest.isZero() ? least : factoredLength(rest) + factoredLength(part);
                if (length < least) {
                    least = length;
                    best = List.of(rest, part);
                }
            }
        }
        if (best.isEmpty()) {
            return polynomial.terms().entrySet().stream()
                    .sorted(Map.Entry.comparingByKey(RationalFunction.LEXICOGRAPHIC))
                    .map(term -> term(term.getKey(), term.getValue()))
                    .toList();
        }
        List<Signed> summands = new ArrayList<>();
        for (RationalFunction part : best) {
            int factors = part.factors().stream().mapToInt(Factor::exponent).sum();
            summands.addAll(factors <= 1 ? summands(part) : List.of(signed(part)));
        }
        return summands;
    }

    /** The terms without a variable p; and if the polynomial is p*(…) + (1 - p)*(…), also the second of those parts. */
    private static List<RationalFunction> separableParts(RationalFunction polynomial, int p) {
        RationalFunction without = polynomial.withZero(List.of(p));
        return polynomial.coefficientsOf(p).size() == 2
                ? List.of(without, without.minus(without.times(polynomial.variable(p))))
                : List.of(without);
    }

    private Signed term(List<Integer> monomial, Rational coefficient) {
        List<Expr> powers = monomial.stream()
                .distinct()
                .map(i -> variables.get(i).apply(Op.POWER, Expr.constant(Collections.frequency(monomial, i))))
                .toList();
        return new Signed(coefficient.signum() < 0, product(Math.abs(coefficient.toDouble()), powers));
    }

    private static Expr product(double number, List<Expr> factors) {
        return factors.stream().reduce(Expr.constant(number), Expr::times);
    }

    private static int factoredLength(RationalFunction polynomial) {
        List<Factor> factors = polynomial.factors();
        return Math.max(
                1, factors.stream().mapToInt(factor -> length(factor.base())).sum());
    }

    /** How many names it takes to write out. A difference is harder to read and counts twice, unless it is like 1 - p. */
    private static int length(RationalFunction polynomial) {
        Set<List<Integer>> monomials = polynomial.terms().keySet();
        boolean difference = polynomial.hasNegativeTerm()
                && polynomial.negated().hasNegativeTerm()
                && !(monomials.size() == 2 && monomials.contains(List.<Integer>of()));
        int names =
                monomials.stream().mapToInt(each -> Math.max(1, each.size())).sum();
        return difference ? 2 * names : names;
    }
}
