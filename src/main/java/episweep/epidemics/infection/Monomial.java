package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import java.util.BitSet;

/**
 * The part of a term that changes during a run: a product of powers of compartments and of formulas that cannot be
 * multiplied out. The sets hold compartments' indices.
 *
 * @param index its place among the model's monomials
 * @param factors those without which it is 0
 * @param needsInfection whether it is 0 when nobody is infected
 * @param drivers if it needs infection, the infected that make it grow
 * @param negative whether it is below 0, as exp(−I) − 1 is
 * @param degree how many compartments it multiplies, or −1 if it holds anything else but {@code divisor}
 * @param homogeneity the power of λ that it gains when every compartment is multiplied by λ; NaN if there is none
 * @param divisor the one sum of compartments and constants that it is divided by, or 1
 */
public record Monomial(
        int index,
        BitSet uses,
        BitSet factors,
        boolean needsInfection,
        BitSet drivers,
        boolean negative,
        int degree,
        double homogeneity,
        Expr divisor) {

    public boolean isConstant() {
        return degree == 0 && divisor.is(1);
    }

    /** The compartment that it is, or −1. */
    public int linearIn() {
        return degree == 1 && divisor.is(1) ? uses.nextSetBit(0) : -1;
    }

    public boolean isAffine() {
        return isConstant() || linearIn() >= 0;
    }
}
