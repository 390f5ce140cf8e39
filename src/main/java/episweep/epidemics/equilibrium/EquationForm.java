package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.numerics.linear.Vectors;
import java.util.BitSet;
import java.util.List;

/**
 * What must stay the same for an equilibrium to be followed from one point to the next. Its sets are not to be changed.
 *
 * @param live the compartments that do more than accumulate
 * @param keepers the compartments whose equations the conserved totals replace
 * @param strains the groups of infected that keep themselves going
 * @param settling the uninfected that come to rest without infection
 * @param importing the infected that gain cases with nobody infected
 * @param inShares whether the equations are those of a growing or shrinking population's shares
 */
public record EquationForm(
        BitSet live, BitSet keepers, List<BitSet> strains, BitSet settling, BitSet importing, boolean inShares) {
    public static EquationForm at(ModelAtPoint point) {
        FlowStructure structure = point.structure;
        BitSet keepers = new BitSet();
        point.totals.forEach(total -> keepers.set(total.keeper()));
        return new EquationForm(
                Vectors.setOf(structure.live),
                keepers,
                structure.everyStrain,
                Vectors.setOf(structure.settling),
                structure.importing,
                point.isInShares());
    }
}
