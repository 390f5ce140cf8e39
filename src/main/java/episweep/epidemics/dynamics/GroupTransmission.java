package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Term;
import episweep.numerics.linear.Vectors;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/** How much the form of one strain's transmission between groups says about the number of endemic equilibria. */
public enum GroupTransmission {
    /**
     * Mass action between groups that exchange no members, with one class of susceptibles in each and linear rates
     * otherwise. The map from forces of infection to themselves is then monotone and concave, so it has a positive fixed
     * point exactly if R0 > 1, only one, and Newton's method reaches it from above (Lajmanovich and Yorke, 1976).
     */
    CONCAVE,
    /** Linear incidence, into each compartment from one class of susceptibles. Several equilibria are rare. */
    LINEAR,
    GENERAL;

    static GroupTransmission of(Epidemic epidemic, FlowStructure structure) {
        Set<Integer> incidences = new HashSet<>();
        structure.infections.stream()
                .filter(term -> term.monomial().degree() == 2
                        && ((structure.infectedFactors(term).cardinality() == 1
                                        && term.monomial().factors().cardinality() == 2)
                                || term.term().remainder().isPresent()))
                .forEach(term -> incidences.add(term.monomial().index()));
        boolean linear = structure.strains.size() == 1
                && structure.isIrreducible
                && structure.importing.isEmpty()
                && structure.settlesLinearly
                && structure.terms.stream()
                        .allMatch(term -> term.monomial().isAffine()
                                || incidences.contains(term.monomial().index()))
                && structure.strains.get(0).entries().stream()
                        .allMatch(i -> epidemic.nearestHomes[i].length + remainders(structure, Vectors.setOf(i)) == 1);
        if (!linear) {
            return GENERAL;
        }
        int[] groupOf = new int[epidemic.size];
        boolean oneClassEach = true;
        for (BitSet group : structure.populations.groups) {
            group.stream().forEach(i -> groupOf[i] = group.nextSetBit(0));
            oneClassEach &=
                    group.stream().filter(epidemic.susceptibles::get).count() + remainders(structure, group) <= 1;
        }
        return oneClassEach && structure.terms.stream().allMatch(term -> keepsConcavity(term, epidemic, groupOf))
                ? CONCAVE
                : LINEAR;
    }

    /** The uninfected are born at a constant rate or move within their group; only infection acts across groups. */
    private static boolean keepsConcavity(Active term, Epidemic epidemic, int[] groupOf) {
        int column = term.monomial().linearIn();
        if (column < 0) {
            return term.monomial().divisor().is(1)
                    && (term.monomial().isConstant() || !term.gain() || epidemic.infected.get(term.row()));
        }
        return (epidemic.infected.get(term.row()) && term.gain())
                || (groupOf[column] == groupOf[term.row()]
                        && (!term.gain() || term.term().origin() >= 0));
    }

    /** How many classes of implicit susceptibles are infected into these compartments. */
    private static long remainders(FlowStructure structure, BitSet rows) {
        return structure.infections.stream()
                .filter(term -> rows.get(term.row()))
                .flatMap(term -> term.term().remainder().stream())
                .map(Term.Remainder::difference)
                .distinct()
                .count();
    }
}
