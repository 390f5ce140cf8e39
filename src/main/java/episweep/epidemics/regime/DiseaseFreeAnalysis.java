package episweep.epidemics.regime;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.DiseaseFreeSolver;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Spectrum.Root;
import episweep.epidemics.stability.Stability;
import java.util.Arrays;
import java.util.Optional;

/**
 * What a model does at one point while nobody is infected.
 *
 * @param r0 NaN where there is none
 * @param equilibrium empty if cases are imported, or the population does not settle
 * @param note why something is missing, or ""
 */
record DiseaseFreeAnalysis(
        double r0, Optional<Equilibrium> equilibrium, EndemicSearch.DiseaseFree forSearch, String note) {
    /** With a delayed loss, an R0 below this is far enough from 1 for the characteristic roots to overrule it. */
    private static final double CLEARLY_BELOW_ONE = 0.999;

    /** A share of the population so small that an infinite slope at 0 has taken over from every other rate. */
    private static final double TRACE = 1e-100;

    /** From this size, it pays to do without the whole Jacobian where only the infected's block is judged. */
    private static final int MANY_COMPARTMENTS = 32;

    /** Analyses the present point. */
    static DiseaseFreeAnalysis of(ModelAtPoint point, NextGeneration generations, Spectrum spectrum) {
        DiseaseFreeSolver solver = new DiseaseFreeSolver(point);
        double[] rest = solver.start();
        if (!point.structure.importing.isEmpty()) {
            return without(
                    rest,
                    "no r0 or disease-free equilibrium: \""
                            + point.epidemic.name(point.structure.importing.nextSetBit(0))
                            + "\" gains cases with nobody infected");
        }
        boolean settled = solver.settle(rest);
        boolean stated = point.dynamics.diseaseFree.size() > 0;
        String unsettled =
                "no r0 or disease-free equilibrium: without infection the population grows without bound or does not settle";
        if (!stated && !settled) {
            return without(solver.start(), unsettled);
        }
        double[] state = stated ? point.dynamics.diseaseFree.evaluate(0, point.initial, point.parameters) : rest;
        double r0 = generations.at(0, state);
        NextGeneration.Fault fault = generations.fault();
        if (point.size >= MANY_COMPARTMENTS && point.structure.bystanders.length == 0 && !point.isInShares()) {
            generations.fillInfectedBlock();
        } else {
            point.evaluateJacobian(state);
        }
        Root others = spectrum.leading(
                state, point.parameters, point.jacobian, point.structure.bystanders, neutralDirections(point));
        Root infected = spectrum.leading(state, point.parameters, point.jacobian, point.structure.spreading, 0);
        if (others.stability() == Stability.UNSTABLE
                && !stated
                && !solver.isAtRest(solver.start())
                && repels(point, spectrum, state)) {
            // The uninfected move away from a state that they did not start in, as on their way to a cycle.
            return without(solver.start(), unsettled);
        } else if (fault == NextGeneration.Fault.NOT_FINITE) {
            infected = withInfiniteSlope(point, generations, state);
        }
        Root leading = Double.isNaN(others.growth()) || others.growth() > infected.growth() ? others : infected;
        Stability stability = invasion(point, r0, infected).worse(others.stability());
        Equilibrium equilibrium = new Equilibrium(state, new Root(leading.growth(), leading.frequency(), stability));
        boolean persist = fault == NextGeneration.Fault.NO_END;
        String hint = persist && point.dynamics.delayedFlows.isPresent()
                ? "; if they are infectious for a fixed time, give them a death rate"
                : "";
        return new DiseaseFreeAnalysis(
                r0,
                Optional.of(equilibrium),
                new EndemicSearch.DiseaseFree(
                        settled ? rest : solver.start(),
                        settled ? Optional.of(stability) : Optional.empty(),
                        r0,
                        persist),
                Double.isNaN(r0) ? "no r0: " + fault.reason + hint : "");
    }

    /** Whether a state is unstable even with every infected compartment held at 0. */
    private static boolean repels(ModelAtPoint point, Spectrum spectrum, double[] state) {
        return spectrum.leading(
                                state,
                                point.parameters,
                                point.evaluateJacobian(state),
                                point.structure.settling,
                                point.diseaseFreeTotals.size())
                        .stability()
                == Stability.UNSTABLE;
    }

    private static DiseaseFreeAnalysis without(double[] start, String note) {
        return new DiseaseFreeAnalysis(
                Double.NaN,
                Optional.empty(),
                new EndemicSearch.DiseaseFree(start, Optional.empty(), Double.NaN, false),
                note);
    }

    /** Each conserved total has a root at 0, and so has a stage of fixed length that nobody dies in. */
    private static int neutralDirections(ModelAtPoint point) {
        int zeros = point.diseaseFreeTotals.size();
        for (ConservedTotal total : point.totals) {
            boolean stage = total.isDelayed()
                    && point.epidemic.infected.get(total.keeper())
                    && Arrays.binarySearch(point.structure.bystanders, total.keeper()) >= 0;
            zeros += stage ? 1 : 0;
        }
        return zeros;
    }

    /** R0 has the sign of the infected's growth and is exact to rounding, where an eigenvalue may not be. */
    private static Stability invasion(ModelAtPoint point, double r0, Root infected) {
        if (Double.isNaN(r0) || point.isInShares()) {
            return infected.stability();
        }
        Stability byR0 = Math.abs(r0 - 1) <= NextGeneration.THRESHOLD_WIDTH
                ? Stability.MARGINAL
                : r0 < 1 ? Stability.STABLE : Stability.UNSTABLE;
        // A delayed loss can make the infected swing ever wider though R0 is below 1.
        boolean swings =
                point.dynamics.delayedFlows.isPresent() && (infected.frequency() != 0 || r0 < CLEARLY_BELOW_ONE);
        return swings ? byR0.worse(infected.stability()) : byR0;
    }

    /** Where the rates have no slope at 0, as I^0.8 has none, a trace of infection shows whether it spreads. */
    private static Root withInfiniteSlope(ModelAtPoint point, NextGeneration generations, double[] state) {
        double[] trace = state.clone();
        Arrays.stream(point.infected).forEach(i -> trace[i] = TRACE * point.scale(state));
        double number = generations.at(0, trace);
        return number > 1
                ? Root.INFINITE
                : number < 1 ? new Root(Double.NaN, Double.NaN, Stability.STABLE) : Root.UNKNOWN;
    }
}
