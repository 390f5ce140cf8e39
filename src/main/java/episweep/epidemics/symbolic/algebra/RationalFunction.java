package episweep.epidemics.symbolic.algebra;

import cc.redberry.rings.Rings;
import cc.redberry.rings.bigint.BigInteger;
import cc.redberry.rings.poly.PolynomialMethods;
import cc.redberry.rings.poly.multivar.MultivariatePolynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * A quotient of polynomials in numbered variables, in lowest terms and of bounded size. The library Rings does the
 * algebra. A monomial is written as the list of its variables, ascending, each as often as its power.
 */
public final class RationalFunction implements FieldElement<RationalFunction> {
    /** The dictionary order of monomials. */
    public static final Comparator<List<Integer>> LEXICOGRAPHIC =
            Comparator.comparing(monomial -> monomial.toArray(Integer[]::new), Arrays::compare);

    private static final int MOST_TERMS = 4_000;
    private static final int HIGHEST_DEGREE = 80;
    private static final int MOST_PRODUCTS = 400_000;
    private static final int MOST_TERMS_TO_FACTOR = 600;

    private final cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> value;
    private final MultivariatePolynomial<BigInteger> above;
    private final MultivariatePolynomial<BigInteger> below;

    /** An irreducible polynomial and how often it divides. */
    public record Factor(RationalFunction base, int exponent) {}

    private RationalFunction(cc.redberry.rings.Rational<MultivariatePolynomial<BigInteger>> value) {
        WorkLimit.checkTime();
        this.value = value;
        boolean flip = value.denominator().signumOfLC() < 0;
        above = flip ? value.numerator().clone().negate() : value.numerator();
        below = flip ? value.denominator().clone().negate() : value.denominator();
        WorkLimit.require(size() <= MOST_TERMS && above.degree() + below.degree() <= HIGHEST_DEGREE);
    }

    /** The function 0 of this many variables. */
    static RationalFunction zero(int variables) {
        return new RationalFunction(cc.redberry.rings.Rational.zero(Rings.MultivariateRingZ(Math.max(1, variables))));
    }

    @Override
    public RationalFunction plus(RationalFunction other) {
        WorkLimit.require(size() * other.size() <= MOST_PRODUCTS);
        return isZero() ? other : other.isZero() ? this : new RationalFunction(value.add(other.value));
    }

    @Override
    public RationalFunction times(RationalFunction other) {
        WorkLimit.require(size() * other.size() <= MOST_PRODUCTS);
        return isZero() ? this : other.isZero() ? other : new RationalFunction(value.multiply(other.value));
    }

    public RationalFunction times(Rational factor) {
        return times(constant(factor));
    }

    @Override
    public RationalFunction over(RationalFunction other) {
        if (other.isZero()) {
            throw new ArithmeticException("division by zero");
        }
        return times(new RationalFunction(other.value.reciprocal()));
    }

    @Override
    public RationalFunction negated() {
        return isZero() ? this : new RationalFunction(value.negate());
    }

    @Override
    public boolean isZero() {
        return above.isZero();
    }

    RationalFunction power(int exponent) {
        RationalFunction power = constant(Rational.ONE);
        for (int k = 0; k < Math.abs(exponent); k++) {
            power = exponent < 0 ? power.over(this) : power.times(this);
        }
        return power;
    }

    /** A number, as a function of the same variables as this one. */
    public RationalFunction constant(Rational number) {
        return quotient(
                above.createConstant(new BigInteger(number.value().getNumerator())),
                above.createConstant(new BigInteger(number.value().getDenominator())));
    }

    /** One of the variables, as a function of them all. */
    public RationalFunction variable(int index) {
        return polynomial(above.createMonomial(index, 1));
    }

    public RationalFunction numerator() {
        return polynomial(above);
    }

    public RationalFunction denominator() {
        return polynomial(below);
    }

    /** The number of terms in the numerator and the denominator. */
    int size() {
        return above.size() + below.size();
    }

    public boolean isPolynomial() {
        return below.isConstant();
    }

    public boolean isAffine() {
        return isPolynomial() && above.degree() <= 1;
    }

    /** The variables that it depends on, ascending. */
    public List<Integer> variables() {
        int[] up = above.degrees();
        int[] down = below.degrees();
        return Lists.indices(up.length, i -> up[i] + down[i] > 0);
    }

    /** A polynomial's coefficients by monomial. */
    public Map<List<Integer>, Rational> terms() {
        if (!isPolynomial()) {
            throw new IllegalStateException("only a polynomial has terms");
        }
        Map<List<Integer>, Rational> terms = new LinkedHashMap<>();
        above.forEach(term -> {
            List<Integer> monomial = new ArrayList<>();
            for (int i = 0; i < term.exponents.length; i++) {
                monomial.addAll(Collections.nCopies(term.exponents[i], i));
            }
            terms.put(monomial, Rational.of(fromRings(term.coefficient), fromRings(below.cc())));
        });
        return terms;
    }

    /** A polynomial's coefficient of one monomial; with no variables, its constant term. */
    public Rational coefficient(Integer... monomial) {
        return terms().getOrDefault(List.of(monomial), Rational.ZERO);
    }

    /** Whether a polynomial has a negative coefficient. One that has none is nowhere negative where no variable is. */
    public boolean hasNegativeTerm() {
        return terms().values().stream().anyMatch(coefficient -> coefficient.signum() < 0);
    }

    /** A polynomial's coefficients as a polynomial in one variable, from the constant up. */
    List<RationalFunction> coefficientsOf(int variable) {
        var powers = above.asUnivariate(variable);
        return Lists.tabulate(powers.degree() + 1, k -> quotient(powers.get(k), below));
    }

    RationalFunction substitute(int variable, RationalFunction replacement) {
        return above.degree(variable) + below.degree(variable) == 0
                ? this
                : numerator().horner(variable, replacement).over(denominator().horner(variable, replacement));
    }

    /** This function with some variables set to 0. */
    public RationalFunction withZero(Collection<Integer> variables) {
        int[] indices = variables.stream().mapToInt(Integer::intValue).sorted().toArray();
        return polynomial(above.evaluateAtZero(indices)).over(polynomial(below.evaluateAtZero(indices)));
    }

    public Rational at(IntFunction<Rational> point) {
        return numerator().sumOfTerms(point).over(denominator().sumOfTerms(point));
    }

    /** The partial derivative at a point, by the quotient rule. */
    public Rational derivativeAt(int variable, IntFunction<Rational> point) {
        if (above.degree(variable) + below.degree(variable) == 0) {
            return Rational.ZERO;
        }
        Rational up = polynomial(above.derivative(variable)).sumOfTerms(point);
        Rational down = polynomial(below.derivative(variable)).sumOfTerms(point);
        return up.minus(at(point).times(down)).over(denominator().sumOfTerms(point));
    }

    /** A polynomial's value over the sum of its terms' sizes. That is from −1 to 1, and near 0 where they cancel. */
    double relativeValue(double[] point) {
        double sum = 0;
        double magnitude = 0;
        for (Map.Entry<List<Integer>, Rational> term : terms().entrySet()) {
            double part = term.getValue().toDouble();
            for (int variable : term.getKey()) {
                part *= point[variable];
            }
            sum += part;
            magnitude += Math.abs(part);
        }
        return magnitude == 0 ? 0 : sum / magnitude;
    }

    /** The numerator's factors that are not numbers. The short come first, and the order is the same on every run. */
    public List<Factor> factors() {
        WorkLimit.require(above.size() <= MOST_TERMS_TO_FACTOR);
        List<Factor> factors = new ArrayList<>();
        if (!above.isConstant()) {
            var found = PolynomialMethods.Factor(above.clone());
            for (int k = 0; k < found.size(); k++) {
                MultivariatePolynomial<BigInteger> base = found.get(k).clone().primitivePart();
                factors.add(new Factor(polynomial(base.signumOfLC() < 0 ? base.negate() : base), found.getExponent(k)));
            }
        }
        factors.removeIf(factor -> factor.base.above.isConstant());
        factors.sort(Comparator.comparingInt((Factor factor) -> factor.base.size())
                .thenComparing(factor -> factor.base.variables(), LEXICOGRAPHIC)
                .thenComparing(factor -> factor.base.above.toString()));
        return factors;
    }

    private RationalFunction horner(int variable, RationalFunction replacement) {
        List<RationalFunction> coefficients = coefficientsOf(variable);
        RationalFunction sum = coefficients.get(coefficients.size() - 1);
        for (int k = coefficients.size() - 2; k >= 0; k--) {
            sum = sum.times(replacement).plus(coefficients.get(k));
        }
        return sum;
    }

    private Rational sumOfTerms(IntFunction<Rational> point) {
        return terms().entrySet().stream()
                .map(term -> term.getKey().stream().map(point::apply).reduce(term.getValue(), Rational::times))
                .reduce(Rational.ZERO, Rational::plus);
    }

    private RationalFunction polynomial(MultivariatePolynomial<BigInteger> terms) {
        return new RationalFunction(new cc.redberry.rings.Rational<>(value.ring, terms.clone()));
    }

    private RationalFunction quotient(MultivariatePolynomial<BigInteger> up, MultivariatePolynomial<BigInteger> down) {
        return polynomial(up).over(polynomial(down));
    }

    private static java.math.BigInteger fromRings(BigInteger number) {
        return new java.math.BigInteger(number.toByteArray());
    }
}
