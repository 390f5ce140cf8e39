package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Term;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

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
        List<BitSet> infectors = drivers(epidemic, structure.infections.stream());
        List<BitSet> parents = drivers(
                epidemic, structure.terms.stream().filter(term -> term.term().origin() == Term.OUTSIDE));
        for (int[] component : StrongComponents.of(edges)) {
            BitSet members = Vectors.setOf(component);
            BitSet entries = new BitSet();
            members.stream().filter(i -> infectors.get(i).intersects(members)).forEach(entries::set);
            // A cycle with no new infection in it, such as births to the infected, can persist too.
            if (entries.isEmpty()
                    && epidemic.infected.get(component[0])
                    && members.stream().anyMatch(i -> parents.get(i).intersects(members))) {
                entries.or(members);
            }
            if (!entries.isEmpty() && !members.intersects(empty)) {
                strains.add(new Strain(members, entries));
            }
        }
        return strains;
    }

    /** For each compartment, the infected that drive its gains among these terms. */
    private static List<BitSet> drivers(Epidemic epidemic, Stream<Active> terms) {
        List<BitSet> drivers = epidemic.noEdges();
        terms.filter(Active::gain)
                .forEach(term -> drivers.get(term.row()).or(term.monomial().drivers()));
        return drivers;
    }
}
