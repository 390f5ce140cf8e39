package episweep.epidemics.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.bigint.BigInteger;
import cc.redberry.rings.poly.PolynomialFactorDecomposition;
import cc.redberry.rings.poly.PolynomialMethods;
import cc.redberry.rings.poly.multivar.Monomial;
import cc.redberry.rings.poly.multivar.MultivariatePolynomial;
import cc.redberry.rings.poly.univar.UnivariatePolynomial;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A ratio of polynomials in numbered variables, in lowest terms. Rings does the algebra. */
final class Fraction implements Scalar<Fraction> {
    private static final int MOST_TERMS = 4_000;
    private static final int HIGHEST_DEGREE = 80;
    private static final int MOST_PRODUCTS = 400_000;
    private static final int MOST_TERMS_TO_FACTOR = 600;

    private final Rational<MultivariatePolynomial<BigInteger>> value;
    private final MultivariatePolynomial<BigInteger> above;
    private final MultivariatePolynomial<BigInteger> below;

    /** An irreducible polynomial and how often it divides. */
    record Factor(Fraction base, int exponent) {}

    Fraction(Rational<MultivariatePolynomial<BigInteger>> value) {
        Budget.check();
        this.value = value;
        boolean flip = value.denominator().signumOfLC() < 0;
        above = flip ? value.numerator().clone().negate() : value.numerator();
        below = flip ? value.denominator().clone().negate() : value.denominator();
        Budget.require(size() <= MOST_TERMS && above.degree() + below.degree() <= HIGHEST_DEGREE);
    }

    @Override
    public Fraction plus(Fraction other) {
        return isZero() ? other : other.isZero() ? this : new Fraction(value.add(affordable(other)));
    }

    @Override
    public Fraction times(Fraction other) {
        return isZero() ? this : other.isZero() ? other : new Fraction(value.multiply(affordable(other)));
    }

    Fraction times(Ratio factor) {
        return times(constant(factor));
    }

    @Override
    public Fraction over(Fraction other) {
        if (other.isZero()) {
            throw new ArithmeticException("division by zero");
        }
        return isZero() ? this : new Fraction(value.divide(affordable(other)));
    }

    @Override
    public Fraction negated() {
        return isZero() ? this : new Fraction(value.negate());
    }

    @Override
    public boolean isZero() {
        return above.isZero();
    }

    Fraction power(int exponent) {
        Fraction power = constant(Ratio.ONE);
        for (int k = 0; k < Math.abs(exponent); k++) {
            power = exponent < 0 ? power.over(this) : power.times(this);
        }
        return power;
    }

    /** A number, in the same variables. */
    Fraction constant(Ratio number) {
        return quotient(
                above.createConstant(new BigInteger(number.numerator())),
                above.createConstant(new BigInteger(number.denominator())));
    }

    /** One of the same variables. */
    Fraction variable(int index) {
        return whole(above.createMonomial(index, 1));
    }

    Fraction numerator() {
        return whole(above);
    }

    Fraction denominator() {
        return whole(below);
    }

    /** The terms above and below the line. */
    int size() {
        return above.size() + below.size();
    }

    boolean isPolynomial() {
        return below.isConstant();
    }

    boolean isAffine() {
        return isPolynomial() && above.degree() <= 1;
    }

    /** The variables that it depends on, ascending. */
    List<Integer> variables() {
        int[] up = above.degrees();
        int[] down = below.degrees();
        return IntStream.range(0, up.length)
                .filter(i -> up[i] + down[i] > 0)
                .boxed()
                .toList();
    }

    /** A polynomial's coefficients by monomial. A monomial is its variables, ascending, each as often as its power. */
    Map<List<Integer>, Ratio> terms() {
        if (!isPolynomial()) {
            throw new IllegalStateException("only a polynomial has terms");
        }
        Map<List<Integer>, Ratio> terms = new LinkedHashMap<>();
        for (Monomial<BigInteger> term : above) {
            List<Integer> monomial = new ArrayList<>();
            for (int i = 0; i < term.exponents.length; i++) {
                monomial.addAll(Collections.nCopies(term.exponents[i], i));
            }
            terms.put(monomial, Ratio.of(plain(term.coefficient), plain(below.cc())));
        }
        return terms;
    }

    /** A polynomial's coefficient of the monomial with these variables. */
    Ratio coefficient(Integer... monomial) {
        return terms().getOrDefault(List.of(monomial), Ratio.ZERO);
    }

    /** A polynomial's coefficients as a polynomial in one variable, from the constant up. */
    List<Fraction> coefficientsOf(int variable) {
        UnivariatePolynomial<MultivariatePolynomial<BigInteger>> powers = above.asUnivariate(variable);
        return IntStream.rangeClosed(0, powers.degree())
                .mapToObj(k -> quotient(powers.get(k), below))
                .toList();
    }

    Fraction substitute(int variable, Fraction replacement) {
        if (above.degree(variable) + below.degree(variable) == 0) {
            return this;
        }
        return numerator().horner(variable, replacement).over(denominator().horner(variable, replacement));
    }

    /** With these variables at zero. */
    Fraction without(Collection<Integer> variables) {
        int[] indices = variables.stream().mapToInt(Integer::intValue).sorted().toArray();
        return whole(above.evaluateAtZero(indices)).over(whole(below.evaluateAtZero(indices)));
    }

    Ratio at(IntFunction<Ratio> point) {
        return numerator().sum(point).over(denominator().sum(point));
    }

    /** The partial derivative at a point. */
    Ratio slope(int variable, IntFunction<Ratio> point) {
        if (above.degree(variable) + below.degree(variable) == 0) {
            return Ratio.ZERO;
        }
        Ratio up = whole(above.derivative(variable)).sum(point);
        Ratio down = whole(below.derivative(variable)).sum(point);
        return up.minus(at(point).times(down)).over(denominator().sum(point));
    }

    /** A polynomial's value beside the size of its terms: from −1 to 1, and near 0 where they cancel. */
    double balance(IntToDoubleFunction point) {
        double sum = 0;
        double magnitude = 0;
        for (Map.Entry<List<Integer>, Ratio> term : terms().entrySet()) {
            double part = term.getValue().toDouble();
            for (int variable : term.getKey()) {
                part *= point.applyAsDouble(variable);
            }
            sum += part;
            magnitude += Math.abs(part);
        }
        return magnitude == 0 ? 0 : sum / magnitude;
    }

    /** The numerator's factors that are not numbers: the short first, and the same on every run. */
    List<Factor> factors() {
        Budget.require(above.size() <= MOST_TERMS_TO_FACTOR);
        List<Factor> factors = new ArrayList<>();
        if (!above.isConstant()) {
            PolynomialFactorDecomposition<MultivariatePolynomial<BigInteger>> found =
                    PolynomialMethods.Factor(above.clone());
            for (int k = 0; k < found.size(); k++) {
                MultivariatePolynomial<BigInteger> base = found.get(k).clone().primitivePart();
                if (!base.isConstant()) {
                    factors.add(new Factor(whole(base.signumOfLC() < 0 ? base.negate() : base), found.getExponent(k)));
                }
            }
        }
        factors.sort(Comparator.comparingInt((Factor factor) -> factor.base.size())
                .thenComparing(factor -> factor.base.variables(), Fraction::compare)
                .thenComparing(factor -> factor.base.above.toString()));
        return factors;
    }

    /** Dictionary order. */
    static int compare(List<Integer> one, List<Integer> other) {
        for (int k = 0; k < Math.min(one.size(), other.size()); k++) {
            if (!one.get(k).equals(other.get(k))) {
                return one.get(k).compareTo(other.get(k));
            }
        }
        return Integer.compare(one.size(), other.size());
    }

    private Fraction horner(int variable, Fraction replacement) {
        List<Fraction> coefficients = coefficientsOf(variable);
        Fraction sum = coefficients.get(coefficients.size() - 1);
        for (int k = coefficients.size() - 2; k >= 0; k--) {
            sum = sum.times(replacement).plus(coefficients.get(k));
        }
        return sum;
    }

    private Ratio sum(IntFunction<Ratio> point) {
        return terms().entrySet().stream()
                .map(term -> term.getKey().stream().map(point::apply).reduce(term.getValue(), Ratio::times))
                .reduce(Ratio.ZERO, Ratio::plus);
    }

    private Rational<MultivariatePolynomial<BigInteger>> affordable(Fraction other) {
        Budget.require(size() * other.size() <= MOST_PRODUCTS);
        return other.value;
    }

    private Fraction whole(MultivariatePolynomial<BigInteger> polynomial) {
        return new Fraction(new Rational<>(value.ring, polynomial.clone()));
    }

    private Fraction quotient(MultivariatePolynomial<BigInteger> top, MultivariatePolynomial<BigInteger> bottom) {
        return top.isZero() ? whole(top) : new Fraction(new Rational<>(value.ring, top.clone(), bottom.clone()));
    }

    private static java.math.BigInteger plain(BigInteger number) {
        return new java.math.BigInteger(number.toByteArray());
    }
}
