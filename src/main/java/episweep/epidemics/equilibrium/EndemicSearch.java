package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservationLaws;
import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.equilibrium.CullingCurve.End;
import episweep.epidemics.infection.Monomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Finds every non-negative equilibrium with infection. */
public final class EndemicSearch {
    private static final int MOST_EQUILIBRIA = 64;

    /** The curves that the last search followed. */
    public final List<CullingCurve> curves = new ArrayList<>();

    private final ModelAtPoint point;
    private final SingleIncidence line;

    public EndemicSearch(ModelAtPoint point) {
        this.point = point;
        line = new SingleIncidence(point);
    }

    /**
     * Adds the equilibria to {@code found}, and returns "" or why there may be others.
     *
     * @param calm where the model rests without infection; with imported cases, where it starts
     */
    String search(double[] calm, List<double[]> found) {
        curves.clear();
        FlowStructure structure = point.structure;
        boolean imported = !structure.importing.isEmpty();
        if (structure.strains.isEmpty() && !imported) {
            return "";
        }
        if (structure.line.isPresent() && line.solve(structure.line.get(), found)) {
            return "";
        }
        List<Strain> strains = structure.strains;
        if (point.diseaseFreeTotals.size() > point.totals.size()
                || !structure.headwaters.isEmpty()
                || point.scale(calm) == 0) {
            strains = Strain.find(point.epidemic, structure, emptied());
        }
        double scale = Math.max(point.scale(calm), point.scale(point.initial));
        End end = imported ? follow(importers(), calm, scale, true, found) : invade(strains, spent(calm), scale, found);
        if (end == End.COMPLETE && Arrays.stream(structure.breeders).anyMatch(i -> calm[i] > 0)) {
            double[] bare = calm.clone();
            Arrays.stream(structure.breeders).forEach(i -> bare[i] = 0);
            if (imported) {
                end = follow(importers(), bare, scale, true, found);
            } else if (new DiseaseFreeSolver(point).settle(bare)) {
                end = invade(strains, bare, scale, found);
            }
        }
        for (int k = 0; k < found.size() && end == End.COMPLETE; k++) {
            if (found.size() > MOST_EQUILIBRIA) {
                return "the model has more than " + MOST_EQUILIBRIA + " equilibria";
            }
            end = invade(strains, found.get(k), scale, found);
            end = end == End.COMPLETE ? admitBreeders(found.get(k), scale, found) : end;
        }
        return end.reason;
    }

    /** Whether there is at most one endemic equilibrium at this point, which is known in closed form. */
    public boolean hasClosedForm() {
        FlowStructure structure = point.structure;
        return (structure.strains.isEmpty() && structure.importing.isEmpty())
                || (structure.line.isPresent() && line.solve(structure.line.get(), new ArrayList<>()));
    }

    /** Lets each breeder that is absent from an equilibrium invade it, as a strain does. */
    private End admitBreeders(double[] resident, double scale, List<double[]> found) {
        for (int breeder : point.structure.breeders) {
            if (resident[breeder] == 0) {
                BitSet alone = FlowStructure.setOf(new int[] {breeder});
                Strain invader = new Strain(alone, alone);
                CullingCurve curve =
                        new CullingCurve(point, invader, point.structure.filledBy(present(resident)), scale);
                End end = curve.follow(resident, false);
                if (end != End.COMPLETE) {
                    return end;
                }
                curve.roots().removeIf(root -> point.infection(root) < 1e-12 * point.infection(resident));
                collect(curve, invader, scale, found);
            }
        }
        return End.COMPLETE;
    }

    /**
     * The calm state once the susceptibles that nothing replaces are gone, as the never infected are from a closed
     * population with reinfection. Endemic equilibria branch from there.
     */
    private double[] spent(double[] calm) {
        if (point.totals.isEmpty()) {
            return calm;
        }
        BitSet unfed = (BitSet) point.epidemic.sources.clone();
        point.structure.terms.stream().filter(Active::gain).forEach(term -> unfed.clear(term.row()));
        double[] state = calm.clone();
        for (BitSet population : unfed.isEmpty() ? List.<BitSet>of() : point.structure.populations) {
            population.stream()
                    .filter(i -> point.epidemic.sources.get(i) && !unfed.get(i))
                    .findFirst()
                    .ifPresent(heir -> population.stream().filter(unfed::get).forEach(i -> {
                        state[heir] += state[i];
                        state[i] = 0;
                    }));
        }
        return unfed.isEmpty() || !new DiseaseFreeSolver(point).settle(state) ? calm : state;
    }

    /** Lets each strain that is absent from an equilibrium invade it. */
    private End invade(List<Strain> strains, double[] resident, double scale, List<double[]> found) {
        for (Strain strain : strains) {
            if (!strain.members().intersects(present(resident))) {
                End end = follow(strain, resident, scale, false, found);
                if (end != End.COMPLETE) {
                    return end;
                }
            }
        }
        return End.COMPLETE;
    }

    private End follow(Strain strain, double[] resident, double scale, boolean imported, List<double[]> found) {
        BitSet present = present(resident);
        present.or(strain.members());
        BitSet filled = point.structure.filledBy(present);
        Strain invader = withCoinfected(strain, present, filled);
        CullingCurve curve = new CullingCurve(point, invader, filled, scale);
        boolean replaced = curve.system.replaceLargest(resident);
        End end = curve.follow(resident, imported);
        if (end == End.LOST && replaced) {
            curve = new CullingCurve(point, invader, filled, scale);
            end = curve.follow(resident, imported);
        }
        curves.add(curve);
        int first = found.size();
        collect(curve, strain, scale, found);
        if (end == End.COMPLETE && strain.entries().cardinality() > 1 && curve.hasFeedback()) {
            explore(strain, filled, scale, found, first);
        }
        return end;
    }

    /**
     * Where infection helps itself, each group may be high or low on its own, and such equilibria lie off the curve on
     * which all are culled alike. Culling one entry at a time leads to them.
     */
    private void explore(Strain strain, BitSet filled, double scale, List<double[]> found, int first) {
        for (int k = first; k < found.size() && k <= MOST_EQUILIBRIA; k++) {
            for (int entry : strain.entries().stream().toArray()) {
                for (boolean more : new boolean[] {true, false}) {
                    Strain alone = new Strain(strain.members(), FlowStructure.setOf(new int[] {entry}));
                    CullingCurve curve = new CullingCurve(point, alone, filled, scale);
                    curve.explore(found.get(k), more);
                    collect(curve, strain, scale, found);
                }
            }
        }
    }

    private void collect(CullingCurve curve, Strain strain, double scale, List<double[]> found) {
        for (double[] root : curve.roots()) {
            forgetTraces(root, strain);
            if (found.stream().noneMatch(known -> point.isSame(known, root, scale))) {
                found.add(root);
            }
        }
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

    /** A resident that the invader has driven out is left as rounding error, and must count as absent. */
    private void forgetTraces(double[] root, Strain invader) {
        double infection = point.infection(root);
        for (int i : point.structure.breeders) {
            root[i] = invader.members().get(i) || root[i] > 1e-14 * point.scale(root) ? root[i] : 0;
        }
        for (Strain other : point.structure.strains) {
            if (!other.members().intersects(invader.members())
                    && other.members().stream().allMatch(i -> root[i] < 1e-14 * infection)) {
                other.members().stream().forEach(i -> root[i] = 0);
            }
        }
    }

    private BitSet present(double[] state) {
        BitSet present = new BitSet();
        for (int i : point.infected) {
            present.set(i, state[i] > 0);
        }
        return present;
    }

    /** All that imported cases fill, as one strain. */
    private Strain importers() {
        FlowStructure structure = point.structure;
        BitSet members = structure.filledBy(structure.importing);
        BitSet entries = (BitSet) structure.importing.clone();
        structure.strains.forEach(strain -> entries.or(strain.entries()));
        entries.and(members);
        return new Strain(members, entries);
    }

    /**
     * The compartments that are empty at every equilibrium because their population, or its headwaters, can only shrink: those that it
     * shrinks through, as by deaths from the disease that no births replace, and those that fill them.
     */
    private BitSet emptied() {
        FlowStructure structure = point.structure;
        BitSet empty = new BitSet();
        List<BitSet> groups = new ArrayList<>(structure.populations);
        groups.addAll(structure.headwaters);
        for (BitSet population : groups) {
            double[] weights = new double[point.size];
            population.stream().forEach(i -> weights[i] = 1);
            BitSet leaks = new BitSet();
            boolean shrinks = population.stream().noneMatch(i -> point.signed[i]);
            for (List<Active> column : ConservationLaws.byMonomial(structure.terms)) {
                Monomial monomial = column.get(0).monomial();
                double change = ConservationLaws.change(weights, column, point.coefficients);
                shrinks &= change == 0 || (change < 0 && monomial.degree() >= 0);
                if (change < 0 && monomial.linearIn() >= 0) {
                    leaks.set(monomial.linearIn());
                }
            }
            empty.or(shrinks ? leaks : new BitSet());
        }
        List<Active> feeds = new ArrayList<>(structure.terms);
        feeds.removeIf(term -> !term.gain() || term.monomial().linearIn() < 0);
        for (int round = 0; round < point.size; round++) {
            feeds.stream()
                    .filter(term -> empty.get(term.row()))
                    .forEach(term -> empty.set(term.monomial().linearIn()));
        }
        empty.or(structure.drained());
        return empty;
    }
}
