package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * One summand of a compartment's rate: a formula of the parameters times a monomial.
 *
 * @param row the compartment
 * @param written the product as a formula, with its delays and conditions
 * @param gain whether it is positive near the default parameters
 * @param origin for a gain, the compartment that loses it, or {@link #OUTSIDE}
 * @param remainder present if the term comes from multiplying out a factor such as N − I
 */
public record Term(
        int row,
        Expr coefficient,
        Monomial monomial,
        Expr written,
        boolean gain,
        int origin,
        Optional<Remainder> remainder) {
    public static final int OUTSIDE = -1;

    /**
     * A total less some compartments, infected ones among them, as the N − I of β·I·(N − I).
     *
     * @param product the whole product that it is a factor of
     * @param ofTotal whether this term holds the total, as β·I·N does
     */
    public record Remainder(Expr difference, Expr product, boolean ofTotal) {}

    /** Whether it is one of these gains, with another delay. */
    boolean repeatsOneOf(List<Term> others, List<Expr> state) {
        TermLags lags = TermLags.of(this, state);
        return !lags.longest().is(0)
                && others.stream()
                        .anyMatch(other -> other.gain
                                && other.isLike(this)
                                && !TermLags.of(other, state).equals(lags));
    }

    /** Whether the two differ only in their coefficients and delays. */
    boolean isLike(Term other) {
        return monomial.index() == other.monomial.index();
    }

    boolean sharesParameterWith(Term other) {
        return !Collections.disjoint(coefficient.symbols(), other.coefficient.symbols());
    }

    Term from(int compartment) {
        return new Term(row, coefficient, monomial, written, gain, compartment, remainder);
    }
}
