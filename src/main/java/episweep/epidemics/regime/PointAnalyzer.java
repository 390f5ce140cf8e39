package episweep.epidemics.regime;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.equilibrium.FixedPeriods;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Analyses one point after another, on one thread. An answer depends on its point alone. Parameters are all the
 * model's, the derived ones too, in its order.
 */
public final class PointAnalyzer {
    /** At the threshold, an equilibrium with less than this share infected is the disease-free one. */
    private static final double MERGED = 1e-9;

    private final ModelAtPoint point;
    private final Spectrum spectrum;
    private final NextGeneration generations;
    private final EndemicSearch search;
    private final HostFate fate;

    public PointAnalyzer(CompiledEpidemic dynamics) {
        point = new ModelAtPoint(dynamics);
        spectrum = dynamics.newSpectrum();
        generations = new NextGeneration(point);
        search = new EndemicSearch(point, spectrum);
        fate = new HostFate(point, search, generations, spectrum);
    }

    /** The compartments that do more than accumulate, at the point analysed last. */
    public int[] live() {
        return point.structure.live;
    }

    public int[] infected() {
        return point.infected;
    }

    /** Whether the point analysed last has one incidence, and so one endemic equilibrium and no cycle around it. */
    public boolean hasClosedForm() {
        return search.isUnique();
    }

    /** After a complete analysis: the least change of a rate that would add two equilibria, or infinity. */
    public double nearMiss() {
        return search.nearMiss();
    }

    public PointAnalysis analyse(double[] parameters, double[] initial) {
        return analyse(parameters, initial, null);
    }

    /** The same with one more witness: the state that a run has reached, which may lie at an equilibrium. */
    public PointAnalysis analyse(double[] parameters, double[] initial, double @Nullable [] runEnd) {
        boolean varying =
                point.dynamics.dependsOnTime || !point.epidemic.model.events().isEmpty();
        Regime undecided = varying ? Regime.TIME_VARYING : Regime.UNKNOWN;
        if (!point.moveTo(parameters, initial) || !Double.isFinite(point.scale(initial))) {
            return lacking(Double.NaN, undecided, "the rates are not finite at this point");
        }
        double atFirst = generations.at(0, point.withoutInfected(initial));
        if (point.dynamics.dependsOnTime) {
            return lacking(atFirst, undecided, "no r0 or equilibria: the rates depend on t");
        }
        DiseaseFreeAnalysis free = DiseaseFreeAnalysis.of(point, generations, spectrum);
        Notes notes = new Notes();
        notes.add(free.note());
        if (point.isInShares()) {
            notes.add(free.equilibrium().map(this::sharesNote).orElse(""));
        }
        if (varying) {
            return new PointAnalysis(free.r0(), atFirst, free.equilibrium(), List.of(), false, undecided, notes.text());
        }
        EndemicSearch.Result found = new FixedPeriods(point).search(search, free.forSearch(), runEnd);
        List<Equilibrium> endemic = found.equilibria();
        if (Math.abs(free.r0() - 1) <= NextGeneration.THRESHOLD_WIDTH && !point.isInShares()) {
            endemic = endemic.stream()
                    .filter(rest -> point.infection(rest.state()) >= MERGED * point.scale(rest.state()))
                    .toList();
        }
        notes.add(found.doubt());
        Regime regime = found.doubt().isEmpty() ? regime(free, endemic, found.burnsOut(), notes) : Regime.UNKNOWN;
        boolean complete = found.doubt().isEmpty() && (regime != Regime.UNKNOWN || !mayBeFamily(free, endemic));
        endemic.forEach(this::emptyAccumulators);
        return new PointAnalysis(free.r0(), atFirst, free.equilibrium(), endemic, complete, regime, notes.text());
    }

    /** Only R0 and the disease-free equilibrium, at a point whose rates are finite and do not depend on t. */
    public PointAnalysis withoutInfection(double[] parameters, double[] initial) {
        point.moveTo(parameters, initial);
        DiseaseFreeAnalysis free = DiseaseFreeAnalysis.of(point, generations, spectrum);
        return new PointAnalysis(
                free.r0(), Double.NaN, free.equilibrium(), List.of(), false, Regime.UNKNOWN, free.note());
    }

    /** R0 alone, or NaN. */
    public double r0(double[] parameters, double[] initial) {
        return point.moveTo(parameters, initial)
                ? DiseaseFreeAnalysis.of(point, generations, spectrum).r0()
                : Double.NaN;
    }

    /** What a run that did not fail, under constant rates, has come to. A cycle counts as transient here. */
    public Outcome outcome(
            PointAnalysis analysis, double[] parameters, double[] initial, double[] last, double extinction) {
        return new RunOutcome(point, generations, spectrum).of(analysis, parameters, initial, last, extinction);
    }

    /** Infected who last by themselves, or a root at 0, hint at equilibria that are not isolated and cannot be counted. */
    private static boolean mayBeFamily(DiseaseFreeAnalysis free, List<Equilibrium> endemic) {
        return (free.forSearch().infectedPersist() && endemic.isEmpty())
                || endemic.stream().anyMatch(rest -> rest.stability() == Stability.MARGINAL && rest.frequency() == 0);
    }

    private Regime regime(DiseaseFreeAnalysis free, List<Equilibrium> endemic, boolean burnsOut, Notes notes) {
        int stable = 0;
        boolean doubtful = false;
        for (Equilibrium equilibrium : endemic) {
            stable += equilibrium.isStable() ? 1 : 0;
            doubtful |= equilibrium.stability() == Stability.MARGINAL;
        }
        Stability withoutInfection =
                free.equilibrium().isPresent() ? free.equilibrium().get().stability() : Stability.UNSTABLE;
        boolean threshold = point.isInShares()
                ? withoutInfection == Stability.MARGINAL
                : Math.abs(free.r0() - 1) <= NextGeneration.THRESHOLD_WIDTH;
        if (stable + (withoutInfection == Stability.STABLE ? 1 : 0) > 1) {
            return Regime.BISTABLE;
        } else if (doubtful || (withoutInfection == Stability.MARGINAL && !threshold)) {
            notes.add("the linearised model does not decide the stability of every equilibrium");
            return Regime.UNKNOWN;
        } else if (stable == 1) {
            return point.isInShares()
                            && fate.shrinksOnlyWithDisease(free.forSearch().state(), endemic)
                    ? Regime.HOST_EXTINCTION
                    : Regime.ENDEMIC;
        } else if (threshold) {
            return Regime.THRESHOLD;
        } else if (free.forSearch().infectedPersist()
                && endemic.isEmpty()
                && (withoutInfection == Stability.STABLE || point.dynamics.delayedFlows.isPresent())) {
            // Only an integration could tell where such infected go, and HostFate makes none here.
            return Regime.UNKNOWN;
        } else if (withoutInfection == Stability.STABLE) {
            return endemic.isEmpty()
                    ? fate.withoutEndemicEquilibrium(free.forSearch().state(), notes)
                    : Regime.LOCALLY_DISEASE_FREE;
        }
        return fate.withoutStableEquilibrium(free, endemic, burnsOut, notes);
    }

    private String sharesNote(Equilibrium diseaseFree) {
        return "without infection the population "
                + (point.populationGrowth(diseaseFree.state()) > 0 ? "grows" : "shrinks")
                + " without end, so the equilibria are shares, scaled to the initial total";
    }

    /** A compartment that only accumulates has no value at an endemic equilibrium, unless it holds a fixed stage. */
    private void emptyAccumulators(Equilibrium equilibrium) {
        int[] live = point.structure.live;
        double[] state = equilibrium.state();
        if (live.length < state.length) {
            double[] found = state.clone();
            FixedPeriods periods = new FixedPeriods(point);
            Arrays.setAll(state, i -> Arrays.binarySearch(live, i) < 0 ? periods.held(i, found) : state[i]);
        }
    }

    private static PointAnalysis lacking(double atFirst, Regime regime, String note) {
        return new PointAnalysis(Double.NaN, atFirst, Optional.empty(), List.of(), false, regime, note);
    }
}
