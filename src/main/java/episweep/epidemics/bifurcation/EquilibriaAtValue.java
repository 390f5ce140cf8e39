package episweep.epidemics.bifurcation;

import episweep.epidemics.equilibrium.EquationForm;
import episweep.epidemics.regime.PointAnalysis;

/**
 * All the equilibria at one value of the continued parameter.
 *
 * @param nearMiss by how much two more equilibria were missed; infinite if they were not, or it was not measured
 * @param fault why the model does not allow this value, or ""
 */
record EquilibriaAtValue(double value, PointAnalysis analysis, EquationForm form, double nearMiss, String fault) {
    /** Whether there is nothing here to follow. */
    boolean isEmpty() {
        return !fault.isEmpty()
                || (analysis.diseaseFree().isEmpty()
                        && !analysis.complete()
                        && analysis.endemic().isEmpty());
    }

    /** Whether branches can run from here to another value. */
    boolean isLike(EquilibriaAtValue other) {
        return isEmpty() == other.isEmpty()
                && analysis.diseaseFree().isPresent()
                        == other.analysis.diseaseFree().isPresent()
                && form.equals(other.form);
    }

    /** Why equilibria may be missing here, or "". */
    String doubt() {
        return fault.isEmpty() && !analysis.complete() ? analysis.note() : fault;
    }

    int endemicCount() {
        return analysis.endemic().size();
    }
}
