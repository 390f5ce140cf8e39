package episweep.epidemics.dynamics;

import episweep.numerics.integrate.Start;

/**
 * All the numbers of a model at one point of a sweep.
 *
 * @param extinction fewer infected than this count as none
 * @param fault why the model does not allow this point, or ""
 */
public record ParameterPoint(Start start, double extinction, String fault) {
    /** The model's parameters in their order, the derived ones too, and then the absolute tolerance. */
    public double[] parameters() {
        return start.parameters();
    }

    public double[] initial() {
        return start.initial();
    }
}
