package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Shares;
import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Expr;
import episweep.numerics.continuation.HopfNormalForm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the {@link Criticality} of a model's Hopf points. It compiles nothing until there is one. Threads may share it. */
final class HopfCriticality {
    /** A compartment below this share of the population is measured as if it had that size. */
    private static final double SMALL = 1e-6;

    /** By the hosts whose shares are followed. */
    private final Map<BitSet, HopfNormalForm> forms = new ConcurrentHashMap<>();

    /** Empty if the first Lyapunov coefficient vanishes. */
    Optional<Criticality> at(
            ModelAtPoint model, double[] state, double frequency, int[] members, List<ConservedTotal> totals) {
        double floor = SMALL * model.scale(state);
        double[] weights = Arrays.stream(state).map(x -> Math.abs(x) + floor).toArray();
        List<HopfNormalForm.Invariant> invariants = totals.stream()
                .map(total -> new HopfNormalForm.Invariant(total.keeper(), total::gradient))
                .toList();
        int sign = forms.computeIfAbsent(Shares.hostsAt(model), hosts -> compile(model.epidemic, hosts))
                .sign(new HopfNormalForm.HopfPoint(state, model.parameters, frequency, members, weights, invariants));
        return sign == 0
                ? Optional.empty()
                : Optional.of(sign < 0 ? Criticality.SUPERCRITICAL : Criticality.SUBCRITICAL);
    }

    private static HopfNormalForm compile(Epidemic epidemic, BitSet hosts) {
        List<Expr> state = epidemic.model.state();
        return new HopfNormalForm(
                Shares.rates(epidemic.rates(), state, hosts),
                state,
                epidemic.model.parameterNames().stream().map(Expr::symbol).toList());
    }
}
