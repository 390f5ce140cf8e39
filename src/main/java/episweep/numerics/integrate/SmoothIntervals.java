package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The stretches of time within which some formulas are smooth, for those who lay out a mesh. Threads may share it. */
public final class SmoothIntervals {
    private final List<Expr> switches;
    private final List<Expr> parameters;
    private final Formulas pace;
    private final double end;

    /** A stretch of time. A longer step than {@code longestStep} could fall in step with the forcing. */
    public record Leg(double start, double end, double longestStep) {}

    public SmoothIntervals(List<Expr> formulas, List<Expr> variables, List<Expr> parameters, double end) {
        Forcing forcing = new Forcing(variables);
        List<Expr> written = Forcing.withoutMod(formulas);
        this.parameters = Equations.joined(parameters, List.of(Forcing.LEG));
        this.end = end;
        switches = forcing.switches(written);
        pace = new Formulas(List.of(forcing.pace(forcing.frozen(written))), List.of(), this.parameters);
    }

    /** The legs from 0 to the end; none if they cannot be told, or if there are more than {@code most}. */
    public List<Leg> of(double[] values, int most) {
        double[] inLeg = Arrays.copyOf(values, parameters.size());
        List<TimeSwitch> finders = switches.stream()
                .map(formula -> new TimeSwitch(formula, parameters, end))
                .toList();
        double[] next = new double[finders.size()];
        List<Leg> legs = new ArrayList<>();
        for (double time = 0; time < end; ) {
            double stop = end;
            for (int k = 0; k < next.length; k++) {
                next[k] = next[k] <= time ? finders.get(k).next(time, inLeg) : next[k];
                stop = Math.min(stop, next[k]);
            }
            if (Double.isNaN(stop) || legs.size() == most) {
                return List.of();
            }
            double middle = time + (stop - time) / 2;
            inLeg[inLeg.length - 1] = middle;
            double frequency = pace.evaluate(middle, new double[0], inLeg)[0];
            if (stop - time > 2 * RunState.shortestStep(time)) {
                legs.add(new Leg(time, stop, Double.isFinite(frequency) ? Math.PI / 4 / frequency : end));
            }
            time = stop;
        }
        return legs;
    }
}
