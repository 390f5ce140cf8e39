package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import java.util.List;

/**
 * One summand of a compartment's rate: a formula of the parameters times a monomial.
 *
 * @param row the compartment
 * @param written the product as a formula, with its delays and guards
 * @param gain whether it is positive near the default parameters
 * @param origin for a gain, the compartment that loses it, or {@link #OUTSIDE}
 */
public record Term(int row, Expr coefficient, Monomial monomial, Expr written, boolean gain, int origin) {
    public static final int OUTSIDE = -1;

    /** Whether it is one of these gains, with another delay. */
    boolean repeatsOneOf(List<Term> others, List<Expr> state) {
        TermLags timing = TermLags.of(this, state);
        return !timing.longest().is(0)
                && others.stream()
                        .anyMatch(other -> other.gain
                                && other.monomial.index() == monomial.index()
                                && !TermLags.of(other, state).equals(timing));
    }

    Term from(int compartment) {
        return new Term(row, coefficient, monomial, written, gain, compartment);
    }
}
