package episweep.epidemics.bifurcation;

import episweep.epidemics.equilibrium.EquilibriumEquations.Anatomy;
import episweep.epidemics.regime.PointAnalysis;

/**
 * All the equilibria at one value of the continued parameter.
 *
 * @param miss by how much two more equilibria were missed; infinite if they were not, or it was not measured
 * @param fault why the model does not allow this value, or ""
 */
record Station(double value, PointAnalysis portrait, Anatomy anatomy, double miss, String fault) {
    static Station at(Slice slice, double value, boolean withMiss) {
        PointAnalysis portrait = slice.portrait(value);
        double miss = withMiss && portrait.complete() ? slice.nearMiss() : Double.POSITIVE_INFINITY;
        return new Station(
                value, portrait, slice.equations.anatomy(), miss, slice.start().fault());
    }

    /** Whether there is nothing here to follow. */
    boolean isBarren() {
        return !fault.isEmpty()
                || (portrait.diseaseFree().isEmpty() && portrait.endemic().isEmpty());
    }

    /** Whether branches can run from here to another station. */
    boolean isLike(Station other) {
        return isBarren() == other.isBarren()
                && portrait.diseaseFree().isPresent()
                        == other.portrait.diseaseFree().isPresent()
                && anatomy.equals(other.anatomy);
    }

    /** Why equilibria may be missing here, or "". */
    String doubt() {
        return fault.isEmpty() && !portrait.complete() ? portrait.note() : fault;
    }
}
