package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Term;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Infected compartments that keep each other going: a cycle through a new infection. Most models have one; strains
 * and separate patches each have their own.
 *
 * @param entries the members that new infections arrive in
 */
public record Strain(BitSet members, BitSet entries) {
    /** The strains that need none of the {@code empty} compartments. */
    public static List<Strain> find(Epidemic epidemic, FlowStructure structure, BitSet empty) {
        List<BitSet> edges = epidemic.noEdges();
        for (int i = 0; i < edges.size(); i++) {
            if (!empty.get(i)) {
                edges.get(i).or(structure.drives.get(i));
                edges.get(i).andNot(empty);
            }
        }
        List<Strain> strains = new ArrayList<>();
        for (int[] component : StrongComponents.of(edges)) {
            BitSet members = Vectors.setOf(component);
            BitSet entries = new BitSet();
            for (Active term : structure.infections) {
                if (term.gain()
                        && members.get(term.row())
                        && term.monomial().drivers().intersects(members)) {
                    entries.set(term.row());
                }
            }
            // A cycle with no new infection in it, such as births to the infected, can persist too.
            if (entries.isEmpty() && epidemic.infected.get(component[0]) && breeds(structure, members)) {
                entries.or(members);
            }
            if (!entries.isEmpty() && !members.intersects(empty)) {
                strains.add(new Strain(members, entries));
            }
        }
        return strains;
    }

    private static boolean breeds(FlowStructure structure, BitSet members) {
        return structure.terms.stream()
                .anyMatch(term -> term.gain()
                        && members.get(term.row())
                        && term.term().origin() == Term.OUTSIDE
                        && term.monomial().drivers().intersects(members));
    }
}
