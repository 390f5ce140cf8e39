package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.VectorField;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.PseudoTransient;

/** Finds where the uninfected come to rest when nobody is infected. */
public final class DiseaseFreeSolver {
    /** Compartments below this share of the population do not hold back a step towards rest. */
    private static final double SMALL = 1e-6;

    /** A population that has grown by this factor has no bound. */
    private static final double UNBOUNDED = 1e30;

    /** What is left of a compartment that empties, as a share of the population, when the relaxation ends. */
    private static final double LEFT_OVER = 1e-15;

    /** Nothing beside any population, but not 0, where the slopes of S·I/N are not defined. */
    private static final double ALMOST_ZERO = 0x1p-300;

    private final ModelAtPoint point;

    public DiseaseFreeSolver(ModelAtPoint point) {
        this.point = point;
    }

    /** The initial values, with the infected returned to the compartments that they come from, in proportion. */
    public double[] start() {
        double[] initial = new FixedPeriods(point).released();
        double[] state = point.withoutInfected(initial);
        for (int i : point.infected) {
            int[] homes = point.epidemic.homes[i];
            double sum = Vectors.norm(initial, homes);
            for (int home : homes) {
                state[home] += sum > 0 ? initial[i] * (initial[home] / sum) : home == homes[0] ? initial[i] : 0;
            }
        }
        for (ConservedTotal total : point.totals) {
            // Where that is no plain return, as when an infected pair stands for two people, the totals say what is
            // right.
            double missing = total.isDelayed() ? 0 : total.of(initial) - total.of(state);
            if (Math.abs(missing) > ModelAtPoint.NEGLIGIBLE * point.scale(initial)
                    && !point.epidemic.infected.get(total.keeper)
                    && state[total.keeper] + missing >= 0) {
                state[total.keeper] += missing;
            }
        }
        return state;
    }

    /**
     * Moves a state without infection to its equilibrium. False if it finds none; the state is then far along the way.
     * An equilibrium that it finds may still repel.
     */
    public boolean settle(double[] state) {
        if (point.structure.settling.length == 0) {
            return true;
        }
        double[] start = state.clone();
        if (point.structure.settlesLinearly && !point.isInShares() && solveAffine(state, start)) {
            return true;
        }
        System.arraycopy(start, 0, state, 0, state.length);
        return isAtRest(state) || relax(state, start);
    }

    public boolean isAtRest(double[] state) {
        return point.imbalance(state, point.structure.settling, 0) <= VectorField.AT_REST;
    }

    /** One step of Newton's method from 0 gives the state itself, which leaves an empty compartment exactly 0. */
    private boolean solveAffine(double[] state, double[] start) {
        int[] settling = point.structure.settling;
        for (int i : settling) {
            state[i] = point.signed[i] ? 0 : ALMOST_ZERO;
        }
        EquilibriumSystem system = EquilibriumSystem.diseaseFree(point, start, 1);
        double largest = point.newton.findStep(system, state, 0);
        for (int k = 0; k < settling.length; k++) {
            int i = settling[k];
            double value = point.newton.step(k);
            // Something that grows by itself leaves the solution behind, even if that is 0.
            boolean repels = point.jacobian[i * point.size + i] > 0 && !system.isConstraint(i);
            if (repels || (!point.signed[i] && value < -ModelAtPoint.NEGLIGIBLE * largest)) {
                return false;
            }
            state[i] = point.signed[i] ? value : Math.max(0, value);
        }
        return Double.isFinite(largest);
    }

    private boolean relax(double[] state, double[] start) {
        int[] settling = point.structure.settling;
        double speed = Vectors.norm(point.rates, settling);
        double scale = point.scale(start) > 0 ? point.scale(start) : speed;
        double fastest = Math.max(point.fastestRate(settling), speed / scale);
        EquilibriumSystem system = EquilibriumSystem.diseaseFree(point, start, SMALL * scale);
        if (!PseudoTransient.relax(point.newton, system, state, fastest, now -> point.scale(now) > UNBOUNDED * scale)) {
            return false;
        }
        for (int i : settling) {
            state[i] = Math.abs(state[i]) < LEFT_OVER * scale ? 0 : state[i];
        }
        return true;
    }
}
