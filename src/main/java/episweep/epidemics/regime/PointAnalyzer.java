package episweep.epidemics.regime;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.dynamics.NextGeneration.Fault;
import episweep.epidemics.equilibrium.DiseaseFreeSolver;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.equilibrium.FixedPeriods;
import episweep.epidemics.equilibrium.NearMiss;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Spectrum.Root;
import episweep.epidemics.stability.Stability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Analyses one point after another, on one thread. An answer depends on its point alone. Parameters are all the
 * model's, the derived ones too, in its order.
 */
public final class PointAnalyzer {
    private final ModelAtPoint point;
    private final Spectrum spectrum;
    private final NextGeneration generations;
    private final DiseaseFreeSolver settling;
    private final EndemicSearch search;

    public PointAnalyzer(CompiledEpidemic dynamics) {
        point = new ModelAtPoint(dynamics);
        spectrum = dynamics.newSpectrum();
        generations = new NextGeneration(point);
        settling = new DiseaseFreeSolver(point);
        search = new EndemicSearch(point);
    }

    /** The compartments that do more than accumulate, at the point analysed last. */
    public int[] live() {
        return point.structure.live.clone();
    }

    public int[] infected() {
        return point.infected;
    }

    /** Whether the point analysed last has one incidence, and so at most one endemic equilibrium. */
    public boolean hasClosedForm() {
        return search.hasClosedForm();
    }

    /** After a complete portrait: the least change of a rate that would add two equilibria, or infinity. */
    public double nearMiss() {
        return NearMiss.of(search.curves);
    }

    public PointAnalysis analyse(double[] parameters, double[] initial) {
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
        double[] calm = settling.start();
        boolean settled = !point.structure.importing.isEmpty() || settling.settle(calm);
        boolean given = point.dynamics.diseaseFree.size() > 0;
        double[] state = given ? point.dynamics.diseaseFree.evaluate(0, initial, parameters) : calm;
        Notes notes = new Notes();
        Optional<Equilibrium> diseaseFree = Optional.empty();
        double r0 = Double.NaN;
        if (!point.structure.importing.isEmpty()) {
            notes.add("no r0 or disease-free equilibrium: \""
                    + point.epidemic.name(point.structure.importing.nextSetBit(0))
                    + "\" gains cases with nobody infected");
        } else if (given || settled) {
            r0 = generations.at(0, state);
            if (Double.isNaN(r0)) {
                boolean fixed = generations.fault() == Fault.NO_END && point.dynamics.transit.isPresent();
                notes.add("no r0: " + generations.fault().reason
                        + (fixed ? "; if they are infectious for a fixed time, give them a death rate" : ""));
            }
            diseaseFree = judgeDiseaseFree(state, r0, given);
            settled &= diseaseFree.isPresent();
            r0 = diseaseFree.isPresent() ? r0 : Double.NaN;
        }
        if (!settled) {
            notes.add((diseaseFree.isPresent() ? "no other equilibria sought" : "no r0 or equilibria")
                    + ": without infection the population grows without bound or does not settle");
        }
        if (varying || !settled) {
            return new PointAnalysis(r0, atFirst, diseaseFree, List.of(), false, undecided, notes.text());
        }
        return withEndemic(r0, atFirst, diseaseFree, calm, notes);
    }

    /** What a run that did not fail, under constant rates, has come to. A cycle counts as transient here. */
    public Outcome outcome(
            PointAnalysis portrait, double[] parameters, double[] initial, double[] last, double extinction) {
        if (point.infection(last) < extinction || point.infection(last) == 0) {
            point.moveTo(parameters, initial);
            boolean never = point.infection(initial) == 0 && point.infection(last) == 0;
            if (never || (point.structure.importing.isEmpty() && !canRegrow(portrait, last))) {
                return Outcome.DISEASE_FREE;
            }
        }
        for (Equilibrium equilibrium : portrait.endemic()) {
            if (equilibrium.isStable() && isNear(last, equilibrium, extinction)) {
                return Outcome.ENDEMIC;
            }
        }
        return Outcome.TRANSIENT;
    }

    private PointAnalysis withEndemic(
            double r0, double atFirst, Optional<Equilibrium> diseaseFree, double[] calm, Notes notes) {
        List<double[]> states = new ArrayList<>(2);
        boolean endless = Double.isNaN(r0) && diseaseFree.isPresent() && generations.fault() == Fault.NO_END;
        String doubt = new FixedPeriods(point).search(search, calm, r0, states);
        if (Math.abs(r0 - 1) <= PointAnalysis.THRESHOLD_WIDTH) {
            states.removeIf(state -> point.infection(state) < 1e-9 * point.scale(state));
        }
        if (states.size() > 1) {
            states.sort(Comparator.comparingDouble(state -> -point.infection(state)));
        }
        List<Equilibrium> endemic = new ArrayList<>(states.size());
        for (double[] state : states) {
            endemic.add(judgeEndemic(state));
        }
        boolean complete = doubt.isEmpty() && !(endless && endemic.isEmpty());
        notes.add(doubt);
        Regime regime = complete ? Regimes.of(r0, diseaseFree, endemic) : Regime.UNKNOWN;
        if (complete && regime == Regime.UNKNOWN) {
            notes.add("the linearised model does not decide the stability of every equilibrium");
        }
        return new PointAnalysis(r0, atFirst, diseaseFree, endemic, complete, regime, notes.text());
    }

    /** Empty if the uninfected move away from a state that they did not start in, as on their way to a cycle. */
    private Optional<Equilibrium> judgeDiseaseFree(double[] state, double r0, boolean given) {
        FlowStructure structure = point.structure;
        point.evaluateJacobian(state);
        Root infected = spectrum.leading(state, point.parameters, point.jacobian, structure.spreading, 0);
        int zeros = point.diseaseFreeTotals.size();
        for (ConservedTotal total : point.totals) {
            // A stage of fixed length that nobody dies in has a root at 0.
            zeros += total.isDelayed()
                            && point.epidemic.infected.get(total.keeper)
                            && Arrays.binarySearch(structure.bystanders, total.keeper) >= 0
                    ? 1
                    : 0;
        }
        Root others = spectrum.leading(state, point.parameters, point.jacobian, structure.bystanders, zeros);
        if (others.stability() == Stability.UNSTABLE && !given && !settling.isAtRest(settling.start())) {
            return Optional.empty();
        }
        // R0 has the sign of the infected's growth and is exact to rounding, where an eigenvalue may not be.
        Stability invasion = Double.isNaN(r0)
                ? infected.stability()
                : Math.abs(r0 - 1) <= PointAnalysis.THRESHOLD_WIDTH
                        ? Stability.MARGINAL
                        : r0 < 1 ? Stability.STABLE : Stability.UNSTABLE;
        // A delayed loss can make the infected swing ever wider though R0 is below 1.
        boolean swings = point.dynamics.transit.isPresent() && (infected.frequency() != 0 || r0 < 0.999);
        invasion = swings ? invasion.worse(infected.stability()) : invasion;
        Root leading = Double.isNaN(others.growth()) || others.growth() > infected.growth() ? others : infected;
        return Optional.of(new Equilibrium(
                state, new Root(leading.growth(), leading.frequency(), invasion.worse(others.stability()))));
    }

    private Equilibrium judgeEndemic(double[] state) {
        int[] live = point.structure.live;
        point.evaluateJacobian(state);
        Root root = spectrum.leading(state, point.parameters, point.jacobian, live, point.totals.size());
        if (live.length < state.length) {
            double[] found = state.clone();
            FixedPeriods periods = new FixedPeriods(point);
            Arrays.setAll(state, i -> Arrays.binarySearch(live, i) < 0 ? periods.held(i, found) : state[i]);
        }
        return new Equilibrium(state, root);
    }

    private boolean canRegrow(PointAnalysis portrait, double[] last) {
        double[] state = point.withoutInfected(last);
        int[] seeded = seeded();
        if (seeded.length < point.structure.spreading.length && point.dynamics.transit.isEmpty()) {
            boolean now = grows(state, seeded);
            settling.settle(state);
            return now || grows(state, seeded);
        }
        if (spreads(state)) {
            return true;
        }
        if (point.dynamics.transit.isPresent() && !point.diseaseFreeTotals.isEmpty()) {
            // Susceptibles may still be in transit, and the last state does not show how many.
            return !(portrait.r0() <= 1 + PointAnalysis.THRESHOLD_WIDTH);
        }
        FlowStructure structure = point.structure;
        boolean oneDestination = structure.settlesLinearly
                && point.diseaseFreeTotals.isEmpty()
                && structure.unrenewed.isEmpty()
                && point.dynamics.diseaseFree.size() == 0;
        if (oneDestination && !Double.isNaN(portrait.r0())) {
            return portrait.r0() > 1 + PointAnalysis.THRESHOLD_WIDTH;
        }
        if (structure.settling.length == 0) {
            return false;
        }
        settling.settle(state);
        return spreads(state);
    }

    /** The spreading that the first infected can lead to. A patch or strain that they cannot reach stays empty. */
    private int[] seeded() {
        int[] spreading = point.structure.spreading;
        if (point.structure.isOneChain) {
            return spreading;
        }
        BitSet first = new BitSet();
        Arrays.stream(point.infected).filter(i -> point.initial[i] > 0).forEach(first::set);
        return Arrays.stream(spreading)
                .filter(point.structure.filledBy(first)::get)
                .toArray();
    }

    private boolean grows(double[] state, int[] members) {
        point.evaluateJacobian(state);
        return members.length > 0
                && spectrum.leading(state, point.parameters, point.jacobian, members, 0)
                                .stability()
                        == Stability.UNSTABLE;
    }

    private boolean spreads(double[] state) {
        double number = generations.at(0, state);
        if (!Double.isNaN(number)) {
            return number > 1 + PointAnalysis.THRESHOLD_WIDTH;
        }
        point.evaluateJacobian(state);
        Root root = spectrum.leading(state, point.parameters, point.jacobian, point.structure.spreading, 0);
        return root.stability() != Stability.STABLE && point.scale(state) > 0;
    }

    private boolean isNear(double[] state, Equilibrium equilibrium, double extinction) {
        for (int i = 0; i < point.size; i++) {
            double target = equilibrium.value(i);
            boolean bothEmpty = Math.abs(target) < 1e-9 * extinction && Math.abs(state[i]) < extinction;
            if (Math.abs(state[i] - target) > 0.01 * Math.abs(target) && !bothEmpty) {
                return false;
            }
        }
        return true;
    }

    private static PointAnalysis lacking(double atFirst, Regime regime, String note) {
        return new PointAnalysis(Double.NaN, atFirst, Optional.empty(), List.of(), false, regime, note);
    }
}
