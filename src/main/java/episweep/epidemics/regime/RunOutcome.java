package episweep.epidemics.regime;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.DiseaseFreeSolver;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;

/** Compares the end of a run under constant rates with the equilibria of its point. */
record RunOutcome(ModelAtPoint point, NextGeneration generations, Spectrum spectrum) {
    /** A run has reached an equilibrium when every compartment is within this share of it. */
    private static final double REACHED = 0.01;

    /** An equilibrium's compartment below this share of the extinction level is empty. */
    private static final double EMPTY = 1e-9;

    Outcome of(PointAnalysis analysis, double[] parameters, double[] initial, double[] last, double extinction) {
        double infection = point.infection(last);
        if (infection < extinction || infection == 0) {
            point.moveTo(parameters, initial);
            boolean never = point.infection(initial) == 0 && infection == 0;
            if (never || isOver(analysis, last, extinction)) {
                return Outcome.DISEASE_FREE;
            }
        }
        double scaling = point.isInShares()
                ? point.totals.get(0).of(initial) / point.totals.get(0).of(last)
                : 1;
        for (Equilibrium equilibrium : analysis.endemic()) {
            if (equilibrium.isStable()
                    && analysis.regime() != Regime.HOST_EXTINCTION
                    && isNear(last, scaling, equilibrium, extinction)) {
                return Outcome.ENDEMIC;
            }
        }
        return Outcome.TRANSIENT;
    }

    /** Whether infected who are below the extinction level will stay there. */
    private boolean isOver(PointAnalysis analysis, double[] last, double extinction) {
        boolean declines =
                analysis.regime() == Regime.HOST_EXTINCTION || (point.isInShares() && point.populationGrowth(last) < 0);
        if (declines
                && point.structure.populations.hosts.stream()
                        .anyMatch(group -> Vectors.norm(last, Vectors.indices(group)) < extinction)) {
            return true;
        } else if (!point.structure.importing.isEmpty()) {
            return analysis.regime() == Regime.OUTBREAK
                    && point.epidemic.susceptibles.stream().allMatch(i -> last[i] < extinction);
        }
        return !canRegrow(analysis.r0(), last);
    }

    private boolean canRegrow(double r0, double[] last) {
        FlowStructure structure = point.structure;
        DiseaseFreeSolver solver = new DiseaseFreeSolver(point);
        double[] state = point.withoutInfected(last);
        int[] seeded = seeded();
        if (seeded.length < structure.spreading.length && point.dynamics.delayedFlows.isEmpty()) {
            boolean now = invasion(state, seeded) == Stability.UNSTABLE;
            solver.settle(state);
            return now || invasion(state, seeded) == Stability.UNSTABLE;
        } else if (spreads(state)) {
            return true;
        } else if (point.dynamics.delayedFlows.isPresent() && !point.diseaseFreeTotals.isEmpty()) {
            // Susceptibles may still be in transit, and the last state does not show how many.
            return !(r0 <= 1 + NextGeneration.THRESHOLD_WIDTH);
        }
        boolean oneDestination = structure.settlesLinearly
                && point.diseaseFreeTotals.isEmpty()
                && structure.populations.unrenewed.isEmpty()
                && point.dynamics.diseaseFree.size() == 0;
        if (oneDestination && !Double.isNaN(r0)) {
            return r0 > 1 + NextGeneration.THRESHOLD_WIDTH;
        } else if (structure.settling.length == 0) {
            return false;
        }
        solver.settle(state);
        return spreads(state);
    }

    /** The spreading that the first infected can lead to. A patch or strain that they cannot reach stays empty. */
    private int[] seeded() {
        int[] spreading = point.structure.spreading;
        return point.structure.isIrreducible
                ? spreading
                : Arrays.stream(spreading)
                        .filter(point.structure.filledBy(point.present(point.initial))::get)
                        .toArray();
    }

    private Stability invasion(double[] state, int[] members) {
        return members.length == 0
                ? Stability.STABLE
                : spectrum.leading(state, point.parameters, point.evaluateJacobian(state), members, 0)
                        .stability();
    }

    private boolean spreads(double[] state) {
        double number = generations.roughlyAt(0, state);
        return Double.isNaN(number)
                ? invasion(state, point.structure.spreading) != Stability.STABLE && point.scale(state) > 0
                : number > 1 + NextGeneration.THRESHOLD_WIDTH;
    }

    private boolean isNear(double[] state, double scaling, Equilibrium equilibrium, double extinction) {
        for (int i = 0; i < point.size; i++) {
            double target = equilibrium.value(i);
            double value = scaling * state[i];
            boolean bothEmpty = Math.abs(target) < EMPTY * extinction && Math.abs(value) < extinction;
            if (Math.abs(value - target) > REACHED * Math.abs(target) && !bothEmpty) {
                return false;
            }
        }
        return true;
    }
}
