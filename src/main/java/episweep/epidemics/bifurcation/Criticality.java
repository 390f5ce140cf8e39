package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Shares;
import episweep.numerics.continuation.HopfNormalForm;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** On which side of a Hopf point its small cycles lie. */
public enum Criticality {
    /** Where the two roots are unstable: an oscillation grows gently from nothing. */
    SUPERCRITICAL,
    /** Where they are stable. Those cycles repel, so past the point a run jumps to something else. */
    SUBCRITICAL;

    /** A compartment below this share of the population is measured as if it had that size. */
    private static final double SMALL = 1e-6;

    /** Empty if the first Lyapunov coefficient vanishes. */
    static Optional<Criticality> at(
            ModelAtPoint model, double[] state, double frequency, int[] members, List<ConservedTotal> totals) {
        double floor = SMALL * model.scale(state);
        double[] weights = Arrays.stream(state).map(x -> Math.abs(x) + floor).toArray();
        List<HopfNormalForm.Invariant> invariants = totals.stream()
                .map(total -> new HopfNormalForm.Invariant(total.keeper(), total::gradient))
                .toList();
        int sign = model.dynamics
                .hopfNormalForm(Shares.hostsAt(model))
                .sign(new HopfNormalForm.HopfPoint(state, model.parameters, frequency, members, weights, invariants));
        return sign == 0 ? Optional.empty() : Optional.of(sign < 0 ? SUPERCRITICAL : SUBCRITICAL);
    }

    /** The word in the table. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
