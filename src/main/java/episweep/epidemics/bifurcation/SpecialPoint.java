package episweep.epidemics.bifurcation;

import java.util.List;

/**
 * One row of the bifurcation table.
 *
 * @param value of the continued parameter
 * @param r0 NaN where there is none
 * @param frequency of the roots that cross at a Hopf point; else NaN
 * @param state each compartment; NaN where it has no value
 */
public record SpecialPoint(
        BifurcationKind kind, double value, double r0, double frequency, List<Double> state, String note) {}
