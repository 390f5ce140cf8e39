package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.events.TimeSwitch;
import java.util.Arrays;
import java.util.List;

/** Tells one run when some piecewise constant formulas of time next change. */
final class SwitchTimes {
    private final Finders finders;

    /** The next change of each switch that reads no count, and the first of those. */
    private final double[] changes;

    private double earliest;

    /** The searches, which the runs of one thread share. The changes of a switch that reads a count move with each jump. */
    record Finders(List<TimeSwitch> fixed, List<TimeSwitch> moving) {
        static Finders of(List<Expr> switches, CompiledJumps process) {
            List<Expr> moving = switches.stream().filter(process::readsCounts).toList();
            List<Expr> fixed =
                    switches.stream().filter(node -> !moving.contains(node)).toList();
            double end = process.problem.end();
            return new Finders(TimeSwitch.of(fixed, process.symbols, end), TimeSwitch.of(moving, process.symbols, end));
        }
    }

    SwitchTimes(Finders finders) {
        this.finders = finders;
        changes = new double[finders.fixed.size()];
    }

    /** To be called when a parameter has changed. */
    void forget() {
        Arrays.fill(changes, 0);
        earliest = 0;
    }

    /** The first change after a time among the switches that read no count, or infinity. */
    double nextFixed(double time, double[] values) {
        if (earliest <= time) {
            earliest = resolved(TimeSwitch.nextChange(finders.fixed, changes, time, values));
        }
        return earliest;
    }

    /** The first change among the others, after {@code from} and up to {@code to}, or infinity. */
    double nextMoving(double from, double to, double[] values) {
        double first = Double.POSITIVE_INFINITY;
        for (int k = 0; k < finders.moving.size(); k++) {
            first = Math.min(first, resolved(finders.moving.get(k).firstChange(from, to, values)));
        }
        return first;
    }

    private static double resolved(double change) {
        if (Double.isNaN(change)) {
            throw new Failure.Found(Failure.Kind.UNRESOLVED_FORCING, Failure.NO_CULPRIT);
        }
        return change;
    }
}
