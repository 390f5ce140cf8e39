package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.dynamics.IncidenceForm;
import episweep.epidemics.dynamics.ModelAtPoint;
import java.util.Arrays;
import java.util.List;

/**
 * The endemic equilibrium in closed form, for rates A·x + b + u·g(x) with one incidence g. Every equilibrium then lies
 * on the line x₀ + y·v, where A·x₀ = −b, A·v = −u and y = g(x). If g is a quadratic over an affine divisor (mass
 * action, frequency dependence, saturation), dividing out the disease-free root y = 0 leaves an equation linear in y.
 */
public final class SingleIncidence {
    /** The share of a solution of the linear part that is rounding error. */
    private static final double ROUNDING = 1e-14;

    /** An equilibrium this close to where the susceptibles run out is left to the general search. */
    private static final double AT_BOUNDARY = 1e-9;

    /** Beyond this share of the way there, the susceptibles are a small difference that has lost digits. */
    private static final double NEAR_BOUNDARY = 0.99;

    private final ModelAtPoint point;
    private final double[] direction;
    private final double[] other;
    private final double[] origin;
    private final double[] packed;
    private final double[] divisor = new double[1];

    SingleIncidence(ModelAtPoint point) {
        this.point = point;
        direction = new double[point.size];
        other = new double[point.size];
        origin = new double[point.size];
        packed = new double[point.size];
    }

    /** Adds the endemic equilibrium, if there is one. False if the model is not of this form at this point. */
    boolean solve(IncidenceForm form, List<double[]> found) {
        int entry = ConservedTotal.anyDelayed(point.totals) || point.isInShares() ? -1 : findDirection(form);
        if (entry < 0 || !findLine(form)) {
            return false;
        }
        double noise = ROUNDING * point.scale(origin);
        double reach = Double.POSITIVE_INFINITY;
        for (int i : point.structure.live) {
            boolean infected = point.epidemic.infected.get(i);
            if (point.signed[i] || origin[i] < 0 || (infected && (origin[i] > noise || direction[i] < 0))) {
                return false;
            }
            origin[i] = infected ? 0 : origin[i];
            reach = direction[i] < 0 ? Math.min(reach, origin[i] / -direction[i]) : reach;
        }
        if (!(reach > 0 && Double.isFinite(reach) && point.infection(direction) > 0)) {
            return false;
        }
        point.evaluateJacobian(origin);
        double near = 0;
        for (int j : point.structure.live) {
            near += point.jacobian[entry * point.size + j] * direction[j];
        }
        near *= divisorAt(form, origin);
        double[] state = along(reach / 2);
        point.evaluateRates(state);
        double far = point.rates[entry] / (reach / 2) * divisorAt(form, state);
        double y = reach / 2 * near / (near - far);
        if (Double.isNaN(y) || Math.abs(y / reach - 1) < AT_BOUNDARY) {
            return false;
        }
        if (y > 0 && y < reach) {
            found.add(y > NEAR_BOUNDARY * reach ? polished(along(y)) : along(y));
        }
        return true;
    }

    /** Sets {@link #direction} to u, and returns the infected compartment that gains most; −1 if u is not one vector. */
    private int findDirection(IncidenceForm form) {
        gather(form.incidences()[0], direction);
        int entry = point.infected[0];
        for (int i : point.infected) {
            entry = Math.abs(direction[i]) > Math.abs(direction[entry]) ? i : entry;
        }
        double unit = direction[entry];
        for (int i : point.structure.live) {
            direction[i] /= unit;
        }
        for (int m = 1; m < form.incidences().length; m++) {
            gather(form.incidences()[m], other);
            for (int i : point.structure.live) {
                if (!(Math.abs(other[i] - other[entry] * direction[i]) <= ROUNDING * Math.abs(other[i]))) {
                    return -1;
                }
            }
        }
        return unit == 0 ? -1 : entry;
    }

    private void gather(Active[] column, double[] into) {
        Arrays.fill(into, 0);
        for (Active term : column) {
            into[term.row()] += point.coefficients[term.index()];
        }
    }

    /** Turns u into v, and finds x₀. */
    private boolean findLine(IncidenceForm form) {
        Arrays.fill(point.jacobian, 0);
        Arrays.fill(origin, 0);
        for (int k = 0; k < form.affine().length; k++) {
            Active term = form.affine()[k];
            if (form.columns()[k] < 0) {
                origin[term.row()] += point.coefficients[term.index()];
            } else {
                point.jacobian[term.row() * point.size + form.columns()[k]] += point.coefficients[term.index()];
            }
        }
        for (ConservedTotal total : point.totals) {
            System.arraycopy(total.weights, 0, point.jacobian, total.keeper * point.size, point.size);
            origin[total.keeper] = -total.of(point.initial);
            direction[total.keeper] = 0;
        }
        point.load(point.structure.live);
        if (!point.lu.factor(point.structure.live.length)) {
            return false;
        }
        solveNegated(origin);
        solveNegated(direction);
        return true;
    }

    private void solveNegated(double[] vector) {
        int[] live = point.structure.live;
        for (int k = 0; k < live.length; k++) {
            packed[k] = -vector[live[k]];
        }
        point.lu.solve(packed);
        double scale = 0;
        for (int k = 0; k < live.length; k++) {
            scale += Math.abs(packed[k]);
        }
        for (int k = 0; k < live.length; k++) {
            vector[live[k]] = packed[k] < 0 && packed[k] > -ROUNDING * scale ? 0 : packed[k];
        }
    }

    private double[] along(double y) {
        double[] state = new double[point.size];
        for (int i : point.structure.live) {
            state[i] = origin[i] + y * direction[i];
        }
        return state;
    }

    /** One step of Newton's method gives the susceptibles their digits back. */
    private double[] polished(double[] state) {
        point.newton.iterate(
                EquilibriumSystem.endemic(point, point.present(state), ROUNDING * point.scale(state)), state);
        return state;
    }

    private double divisorAt(IncidenceForm form, double[] state) {
        form.divisor().evaluate(0, state, point.parameters, divisor);
        return divisor[0];
    }
}
