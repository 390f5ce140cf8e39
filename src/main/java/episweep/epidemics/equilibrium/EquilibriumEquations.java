package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;

/** The equations that an equilibrium satisfies, for those who follow one from point to point. One thread uses it. */
public final class EquilibriumEquations {
    /**
     * What must stay the same for an equilibrium to be followed. Its sets are not to be changed.
     *
     * @param live the compartments that do more than accumulate
     * @param keepers the compartments whose equations the conserved totals replace
     * @param strains the groups of infected that keep themselves going
     * @param settling the uninfected that come to rest without infection
     * @param importing the infected that gain cases with nobody infected
     */
    public record Anatomy(BitSet live, BitSet keepers, List<BitSet> strains, BitSet settling, BitSet importing) {}

    private final ModelAtPoint point;
    private final SingleIncidence line;
    private final IdentityHashMap<FlowStructure, List<BitSet>> strains = new IdentityHashMap<>();

    public EquilibriumEquations(CompiledEpidemic dynamics) {
        point = new ModelAtPoint(dynamics);
        line = new SingleIncidence(point);
    }

    /** Moves to other parameters. False if the rates are not finite there. */
    public boolean moveTo(double[] parameters, double[] initial) {
        return point.moveTo(parameters, initial);
    }

    public Anatomy anatomy() {
        FlowStructure structure = point.structure;
        BitSet keepers = new BitSet();
        point.totals.forEach(total -> keepers.set(total.keeper));
        List<BitSet> groups = strains.computeIfAbsent(
                structure,
                unused -> Strain.find(point.epidemic, structure, new BitSet()).stream()
                        .map(Strain::members)
                        .toList());
        return new Anatomy(setOf(structure.live), keepers, groups, setOf(structure.settling), structure.importing);
    }

    /** The totals that the live compartments conserve. */
    public List<ConservedTotal> totals() {
        return point.totals;
    }

    /** The totals that the settling compartments conserve while nobody is infected. */
    public List<ConservedTotal> diseaseFreeTotals() {
        return point.diseaseFreeTotals;
    }

    /** These infected, and all that they fill between them. */
    public BitSet filledBy(BitSet present) {
        return (BitSet) point.structure.filledBy(present).clone();
    }

    /** Whether there is at most one endemic equilibrium here, which is known in closed form. */
    public boolean hasClosedForm() {
        FlowStructure structure = point.structure;
        return (structure.strains.isEmpty() && structure.importing.isEmpty())
                || (structure.line.isPresent() && line.solve(structure.line.get(), new ArrayList<>()));
    }

    /** The rates at a state, but for each keeper its total's excess over the initial one. The array is reused. */
    public double[] residual(double[] state) {
        point.evaluateRates(state);
        for (ConservedTotal total : point.totals) {
            point.rates[total.keeper] = total.of(state) - total.of(point.initial);
        }
        return point.rates;
    }

    /** The Jacobian of the rates, row after row, with delayed values taken as present ones. The array is reused. */
    public double[] jacobian(double[] state) {
        point.evaluateJacobian(state);
        return point.jacobian;
    }

    private static BitSet setOf(int[] indices) {
        BitSet set = new BitSet();
        for (int index : indices) {
            set.set(index);
        }
        return set;
    }
}
