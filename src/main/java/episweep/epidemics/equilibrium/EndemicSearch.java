package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.GroupTransmission;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.dynamics.VectorField;
import episweep.epidemics.equilibrium.CullingCurve.End;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.PseudoTransient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds every non-negative equilibrium with infection. Where the form of the model gives a proof, that is all. Elsewhere
 * finding nothing proves nothing, so a search is cross-examined by independent witnesses: Newton's method from full
 * infection, relaxation from the initial values, the end of a run, and the index theorem. Only a contradiction, or a
 * form that invites several equilibria, pays for a wider search. One thread uses it.
 */
public final class EndemicSearch {
    static final int MOST_EQUILIBRIA = 64;

    /** With this many groups, culling them all alike sees no more than the witnesses do, at many times their cost. */
    private static final int MANY_GROUPS = 4;

    /** How many fruitless starts end a search of one face: ordinarily, and when the index theorem says that one is missing. */
    private static final int PATIENCE = 12;

    private static final int PATIENCE_IN_DOUBT = 300;

    /** A state within this share of a stable equilibrium is taken to end there. */
    private static final double CAPTURED = 0.05;

    /** A relaxation is over when the infection is below this share of the population. */
    private static final double DIED_OUT = 1e-12;

    /** What a start adds to each infected compartment, as a share of the infection, so that none is left out. */
    private static final double SEED = 1e-3;

    private static final String NOT_ISOLATED = "the endemic equilibria are not isolated";

    /**
     * What a search found.
     *
     * @param equilibria the most infected first
     * @param doubt why there may be others, or ""
     * @param burnsOut whether the flows show that every infected compartment must empty
     */
    public record Result(List<Equilibrium> equilibria, String doubt, boolean burnsOut) {}

    /**
     * What is known before the search.
     *
     * @param state the disease-free equilibrium, or else the initial values without their infected
     * @param stability of that equilibrium; empty if there is none
     * @param infectedPersist whether the infected last even without new infections, as under relapse
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record DiseaseFree(double[] state, Optional<Stability> stability, double r0, boolean infectedPersist) {}

    private final ModelAtPoint point;
    private final Spectrum spectrum;
    private final SingleIncidence singleIncidence;
    private @Nullable StrainInvasions invasions;

    public EndemicSearch(ModelAtPoint point, Spectrum spectrum) {
        this.point = point;
        this.spectrum = spectrum;
        singleIncidence = new SingleIncidence(point);
    }

    /** Whether there is at most one endemic equilibrium at this point, as a closed form or a theorem shows. */
    public boolean isUnique() {
        FlowStructure structure = point.structure;
        return cannotPersist(structure.strains, structure.drained)
                || isConcave()
                || structure
                        .singleIncidence
                        .filter(form -> singleIncidence.solve(form, new ArrayList<>()))
                        .isPresent();
    }

    /** After a search: the least change of a rate that would add two equilibria, or infinity. */
    public double nearMiss() {
        return invasions == null ? Double.POSITIVE_INFINITY : invasions.nearMiss();
    }

    /** Searches at the present point. {@code runEnd} is a state that a run has reached, if there was one. */
    public Result search(DiseaseFree diseaseFree, double @Nullable [] runEnd) {
        invasions = null;
        FlowStructure structure = point.structure;
        EquilibriumSet found = new EquilibriumSet(
                point, spectrum, Math.max(point.scale(diseaseFree.state), point.scale(point.initial)));
        List<double[]> closedForm = new ArrayList<>(1);
        boolean needsNewCases = !diseaseFree.infectedPersist || point.dynamics.delayedFlows.isPresent();
        if (needsNewCases && cannotPersist(structure.strains, structure.drained)) {
            return new Result(List.of(), "", true);
        } else if (structure.singleIncidence.isPresent()
                && diseaseFree.stability.isPresent()
                && singleIncidence.solve(structure.singleIncidence.get(), closedForm)) {
            closedForm.forEach(found::addExact);
            return new Result(found.sorted(), "", false);
        }
        List<Strain> strains = structure.strains;
        if (point.hasDiseaseFreeFamily()
                || structure.populations.hasUpstreamParts()
                || point.scale(diseaseFree.state) == 0) {
            BitSet empty = point.isInShares()
                    ? new BitSet()
                    : structure.populations.emptyAtRest(point.coefficients, point.signed);
            strains = Strain.find(point.epidemic, structure, empty);
            if (needsNewCases && cannotPersist(strains, empty)) {
                return new Result(List.of(), "", true);
            }
        }
        if (isConcave() && !Double.isNaN(diseaseFree.r0)) {
            boolean invades = diseaseFree.stability.equals(Optional.of(Stability.UNSTABLE));
            if (!invades || (fromFullInfection(found, diseaseFree.state) && found.size() == 1)) {
                return new Result(found.sorted(), "", false);
            }
        }
        String doubt = crossExamined(found, strains, diseaseFree, runEnd);
        return new Result(found.sorted(), doubt, false);
    }

    /** The equilibrium that Newton's method reaches from full infection, if any. */
    public Optional<Equilibrium> mostInfected(double[] diseaseFree) {
        EquilibriumSet found = new EquilibriumSet(point, spectrum, point.scale(diseaseFree));
        fromFullInfection(found, diseaseFree);
        return found.sorted().stream().findFirst();
    }

    private String crossExamined(
            EquilibriumSet found, List<Strain> strains, DiseaseFree diseaseFree, double @Nullable [] runEnd) {
        FlowStructure structure = point.structure;
        StrainInvasions curves = new StrainInvasions(found, strains);
        invasions = curves;
        boolean linear = structure.transmission != GroupTransmission.GENERAL;
        int entries = strains.stream()
                .mapToInt(strain -> strain.entries().cardinality())
                .sum();
        if (linear && entries >= MANY_GROUPS) {
            fromFullInfection(found, diseaseFree.state);
        } else if (diseaseFree.stability.isPresent()) {
            curves.invade(diseaseFree.state);
        }
        curves.invadeEquilibria();
        if (ConservedTotal.anyDelayed(point.totals) && diseaseFree.stability.isPresent() && !curves.ended(End.LOST)) {
            // The witnesses know nothing of what is in transit, and FixedPeriods has a check of its own.
            return curves.ended(End.FLAT) ? NOT_ISOLATED : "";
        }
        int first = found.size();
        boolean isolated = witnessed(found, diseaseFree.state, runEnd);
        boolean plain = (linear || entries == 1)
                && diseaseFree.stability.isPresent()
                && !structure.hasCooperation
                && !diseaseFree.infectedPersist
                && structure.settlesLinearly
                && structure.selfSustaining.length == 0
                && !point.hasDiseaseFreeFamily()
                && point.dynamics.switches.isEmpty();
        MultiStart starts = new MultiStart(found, populationSizes(diseaseFree.state, found.scale));
        if (!plain || found.size() > first || curves.ended(End.LOST)) {
            starts.search(PATIENCE);
            curves.invadeEquilibria();
        }
        if (!isolated || curves.ended(End.FLAT)) {
            return NOT_ISOLATED;
        } else if (curves.ended(End.UNBOUNDED)) {
            return "the infected can grow without bound";
        }
        for (int round = 0; round < 2 && !indicesAgree(found, diseaseFree); round++) {
            starts.search(round == 0 ? 4 * PATIENCE : PATIENCE_IN_DOUBT);
            starts.searchBetween();
            curves.invadeEquilibria();
            if (!structure.settlesLinearly) {
                // The model may have disease-free equilibria besides the one that is known, so the sum need not be 1.
                break;
            }
        }
        if (found.size() > MOST_EQUILIBRIA) {
            return "the model has more than " + MOST_EQUILIBRIA + " equilibria";
        }
        return !structure.settlesLinearly || indicesAgree(found, diseaseFree)
                ? ""
                : "the equilibria that were found cannot be all, unless the infected grow without bound; try a nearby point";
    }

    /** Adds what the witnesses find. False if one of them came to rest where Newton's method is singular. */
    private boolean witnessed(EquilibriumSet found, double[] diseaseFree, double @Nullable [] runEnd) {
        boolean isolated = true;
        if (found.size() == 0 || point.structure.transmission == GroupTransmission.GENERAL) {
            double[] full = fullInfection(diseaseFree, found.scale);
            found.solveFrom(found.system(point.present(full)), full.clone());
            isolated = relax(found, withinPopulations(full, diseaseFree));
        }
        double[] start = seeded(point.initial, found.scale);
        isolated &= relax(found, start);
        if (runEnd != null && point.infection(runEnd) > DIED_OUT * found.scale && !found.isCaptured(runEnd, CAPTURED)) {
            double[] end = Arrays.copyOf(runEnd, point.size);
            found.solveFrom(found.system(liveInfected(end)), end);
        }
        return isolated;
    }

    private boolean fromFullInfection(EquilibriumSet found, double[] diseaseFree) {
        double[] full = fullInfection(diseaseFree, found.scale);
        return found.solveFrom(found.system(point.present(full)), full);
    }

    /** Follows a state to rest. False if it rests with infection, but at no isolated equilibrium. */
    private boolean relax(EquilibriumSet found, double[] state) {
        BitSet present = liveInfected(state);
        EquilibriumSystem system = found.coarseSystem(present, state);
        point.linearize(state);
        Predicate<double[]> over =
                now -> point.infection(now) < DIED_OUT * found.scale || found.isCaptured(now, CAPTURED);
        PseudoTransient.relax(point.newton, system, state, point.fastestRate(system.unknowns()), over);
        if (over.test(state)) {
            return true;
        }
        boolean atRest = point.imbalance(state, system.unknowns(), 0) <= VectorField.AT_REST;
        return found.solveFrom(found.system(present), state.clone())
                || !atRest
                || found.isBeside(state)
                || point.newton.solve(system, state, EquilibriumSystem.SEARCH);
    }

    /** Whether Hofbauer's index theorem is satisfied, or does not apply because the model is degenerate. */
    private boolean indicesAgree(EquilibriumSet found, DiseaseFree diseaseFree) {
        boolean undecided = diseaseFree
                .stability
                .map(stability -> stability == Stability.MARGINAL)
                .orElse(point.structure.importing.isEmpty());
        if (undecided
                || point.hasDiseaseFreeFamily()
                || ConservedTotal.anyDelayed(point.totals)
                || point.scale(diseaseFree.state) == 0) {
            return true;
        }
        // With delays the disease-free equilibrium can be unstable though nothing invades it.
        boolean saturated = diseaseFree.stability.equals(Optional.of(Stability.STABLE))
                || (diseaseFree.r0 < 1 && point.dynamics.delayedFlows.isPresent() && point.structure.settlesLinearly);
        OptionalInt sum = found.indexSum();
        return sum.isEmpty() || sum.getAsInt() + (saturated ? 1 : 0) == 1;
    }

    private boolean isConcave() {
        return point.structure.transmission == GroupTransmission.CONCAVE
                && !point.hasDiseaseFreeFamily()
                && !point.isInShares()
                && !ConservedTotal.anyDelayed(point.totals);
    }

    /** Whether nothing keeps an infection going, given that some compartments are empty at rest. */
    private boolean cannotPersist(List<Strain> strains, BitSet empty) {
        FlowStructure structure = point.structure;
        if (!strains.isEmpty()
                || (structure.hasCooperation
                        && IntStream.of(structure.spreading).anyMatch(i -> !empty.get(i)))) {
            return false;
        }
        return structure.importing.isEmpty()
                || structure.filledBy(structure.importing).stream().allMatch(empty::get);
    }

    /** A state with no susceptibles, and more in each infected compartment than any equilibrium has. */
    private double[] fullInfection(double[] diseaseFree, double scale) {
        double[] state = diseaseFree.clone();
        double[] sizes = populationSizes(diseaseFree, scale);
        point.epidemic.susceptibles.stream().forEach(i -> state[i] = 0);
        IntStream.of(point.structure.live).filter(point.epidemic.infected::get).forEach(i -> state[i] = sizes[i]);
        point.linearize(state);
        for (int i : point.infected) {
            // A reservoir holds what so many would shed into it.
            double held = state[i] - point.rates[i] / point.jacobian[i * point.size + i];
            state[i] = state[i] > 0 && point.epidemic.homes[i].length == 0 && held > state[i] && Double.isFinite(held)
                    ? held
                    : state[i];
        }
        return state;
    }

    /** For each compartment, the size of its population without infection; the whole scale for one that has none. */
    private double[] populationSizes(double[] diseaseFree, double scale) {
        double[] sizes = new double[point.size];
        for (BitSet group : point.structure.populations.groups) {
            double size = Vectors.norm(diseaseFree, Vectors.indices(group));
            boolean own = size > 0 && point.epidemic.implicitSusceptibles().isEmpty();
            group.stream().forEach(i -> sizes[i] = own ? size : scale);
        }
        return sizes;
    }

    /** The state with each host population scaled to the size that it has without infection. */
    private double[] withinPopulations(double[] state, double[] diseaseFree) {
        double[] scaled = state.clone();
        for (BitSet hosts : point.structure.populations.hosts) {
            int[] members = Vectors.indices(hosts);
            double factor = Vectors.norm(diseaseFree, members) / Vectors.norm(state, members);
            IntStream.of(members).forEach(i -> scaled[i] *= factor > 0 ? factor : 1);
        }
        return scaled;
    }

    private double[] seeded(double[] state, double scale) {
        double[] seeded = state.clone();
        double seed = SEED * (point.infection(state) > 0 ? point.infection(state) : scale);
        IntStream.of(point.structure.live).filter(point.epidemic.infected::get).forEach(i -> seeded[i] += seed);
        return seeded;
    }

    private BitSet liveInfected(double[] state) {
        BitSet present = point.present(state);
        present.and(Vectors.setOf(point.structure.live));
        return point.structure.filledBy(present);
    }
}
