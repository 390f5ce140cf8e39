package episweep.epidemics.bifurcation;

import java.util.List;
import java.util.Optional;

/**
 * One row of the bifurcation table.
 *
 * @param value of the continued parameter
 * @param r0 NaN where there is none
 * @param frequency of the roots that cross at a Hopf point; else NaN
 * @param state each compartment; NaN where it has no value
 */
public record SpecialPoint(
        BifurcationKind kind,
        double value,
        double r0,
        double frequency,
        List<Double> state,
        String note,
        Optional<Criticality> criticality) {

    /** Any point but a Hopf point. */
    public SpecialPoint(
            BifurcationKind kind, double value, double r0, double frequency, List<Double> state, String note) {
        this(kind, value, r0, frequency, state, note, Optional.empty());
    }

    public SpecialPoint withR0(double other) {
        return new SpecialPoint(kind, value, other, frequency, state, note, criticality);
    }

    /** From this value on, some points may have been missed. */
    public static SpecialPoint gap(double value, String reason) {
        return new SpecialPoint(BifurcationKind.UNRESOLVED, value, Double.NaN, Double.NaN, List.of(), reason);
    }
}
