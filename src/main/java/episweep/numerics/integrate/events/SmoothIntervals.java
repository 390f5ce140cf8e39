package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.List;

/** The intervals of time within which some formulas are smooth, for those who lay out a mesh. Threads may share it. */
public final class SmoothIntervals {
    private final List<Expr> switches;
    private final List<Expr> parameters;
    private final Formulas maxStep;
    private final double end;

    /** An interval, and the longest step that resolves its periodic forcing. */
    public record Interval(double start, double end, double maxStep) {}

    public SmoothIntervals(List<Expr> formulas, List<Expr> variables, List<Expr> parameters, double end) {
        Discontinuities discontinuities = new Discontinuities(variables);
        List<Expr> written = Discontinuities.withoutMod(formulas);
        this.parameters = parameters;
        this.end = end;
        switches = discontinuities.timeSwitches(written);
        Expr longest = discontinuities.maxStep(discontinuities.frozen(written));
        maxStep = new Formulas(List.of(longest), List.of(Discontinuities.MIDPOINT), parameters);
    }

    /** The intervals from 0 to the end; none if they cannot be told, or if there are more than {@code most}. */
    public List<Interval> at(double[] parameterValues, int most) {
        List<TimeSwitch> finders = TimeSwitch.of(switches, parameters, end);
        double[] changes = new double[finders.size()];
        List<Interval> intervals = new ArrayList<>();
        for (double time = 0; time < end; ) {
            double stop = Math.min(end, TimeSwitch.nextChange(finders, changes, time, parameterValues));
            if (Double.isNaN(stop) || intervals.size() == most) {
                return List.of();
            }
            if (!Events.isOneMoment(time, stop)) {
                double middle = time + (stop - time) / 2;
                intervals.add(
                        new Interval(time, stop, maxStep.evaluate(middle, new double[] {middle}, parameterValues)[0]));
            }
            time = stop;
        }
        return intervals;
    }
}
