package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.equilibrium.CullingCurve.End;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;

/** Lets each strain invade the disease-free state and each equilibrium that lacks it, along a {@link CullingCurve}. */
final class StrainInvasions {
    private final EquilibriumSet found;
    private final ModelAtPoint point;
    private final List<Strain> strains;
    private final List<CullingCurve> curves = new ArrayList<>();
    private final EnumSet<End> ends = EnumSet.noneOf(End.class);
    private int invaded;

    StrainInvasions(EquilibriumSet found, List<Strain> strains) {
        this.found = found;
        this.strains = strains;
        point = found.point;
    }

    /** Invades a state that is at rest. */
    void invade(double[] resident) {
        BitSet residents = point.present(resident);
        for (Strain strain : strains) {
            if (!strain.members().intersects(residents)) {
                BitSet present = (BitSet) residents.clone();
                present.or(strain.members());
                BitSet filled = point.structure.filledBy(present);
                CullingCurve curve =
                        new CullingCurve(point, withCoinfected(strain, present, filled), filled, found.scale);
                ends.add(curve.follow(resident));
                curves.add(curve);
                curve.equilibria().forEach(found::add);
            }
        }
    }

    /** Invades each equilibrium that has been found since the last call, and those that this leads to. */
    void invadeEquilibria() {
        for (; invaded < found.size() && found.size() <= EndemicSearch.MOST_EQUILIBRIA; invaded++) {
            invade(found.get(invaded).state());
        }
    }

    /** Whether some curve ended so. */
    boolean ended(End end) {
        return ends.contains(end);
    }

    /** The least change of a rate that would add two equilibria, or infinity. */
    double nearMiss() {
        return curves.stream().mapToDouble(CullingCurve::nearMiss).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Those whom an invader and a resident infect together, and who spread the invader, invade with it. */
    private Strain withCoinfected(Strain strain, BitSet present, BitSet filled) {
        BitSet members = (BitSet) strain.members().clone();
        BitSet entries = (BitSet) strain.entries().clone();
        for (int before = 0; before < members.cardinality(); ) {
            before = members.cardinality();
            filled.stream()
                    .filter(i ->
                            !present.get(i) && point.structure.drives.get(i).intersects(members))
                    .forEach(i -> {
                        members.set(i);
                        entries.set(i);
                    });
        }
        return new Strain(members, entries);
    }
}
