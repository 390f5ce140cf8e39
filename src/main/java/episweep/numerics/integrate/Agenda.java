package episweep.numerics.integrate;

import episweep.numerics.integrate.Failure.Kind;
import java.util.Arrays;
import java.util.BitSet;

/** What lies ahead of one run, in events and jumps of the forcing, and which of its conditions hold. */
final class Agenda {
    private static final int MOST_CONDITIONAL_FIRINGS = 100_000;

    private final RunState course;
    private final Events events;
    private final TimeSwitch[] switches;
    private final double[] nextSwitch;
    private final double[] lastTimed;
    private final BitSet holding = new BitSet();
    private int firings;

    Agenda(RunState course, Events events, TimeSwitch[] switches) {
        this.course = course;
        this.events = events;
        this.switches = switches;
        nextSwitch = new double[switches.length];
        lastTimed = new double[events.count()];
        Arrays.fill(lastTimed, -1);
    }

    /** Fires what is due now in the events' order, then whatever that sets off. False if the run failed. */
    boolean fireDue() {
        double time = course.time;
        double slack = Events.slack(time);
        double[] due = events.due(time - slack, course.state, course.parameters);
        BitSet pending = new BitSet();
        for (int e = 0; e < due.length; e++) {
            if (Double.isNaN(due[e])) {
                return course.fail(Kind.TIMETABLE, e);
            }
            if (due[e] <= time + slack && lastTimed[e] < time - 2 * slack) {
                lastTimed[e] = time;
                pending.set(e);
            }
        }
        noteConditions(time, pending);
        while (!pending.isEmpty()) {
            BitSet next = new BitSet();
            for (int e = pending.nextSetBit(0); e >= 0; e = pending.nextSetBit(e + 1)) {
                if (lastTimed[e] < 0 && ++firings > MOST_CONDITIONAL_FIRINGS) {
                    return course.fail(Kind.ENDLESS_EVENTS, e);
                }
                if (events.fire(e, time, course.state, course.parameters)) {
                    Arrays.fill(nextSwitch, 0);
                }
                if (!course.checkState()) {
                    return false;
                }
                noteConditions(time, next);
            }
            pending = next;
        }
        return true;
    }

    /** When the leg that starts now must end; NaN if the run failed. */
    double nextStop(double end) {
        double time = course.time;
        double stop = end;
        double[] due = events.due(Math.nextUp(time + Events.slack(time)), course.state, course.parameters);
        for (int e = 0; e < due.length; e++) {
            if (Double.isNaN(due[e])) {
                course.fail(Kind.TIMETABLE, e);
                return Double.NaN;
            }
            stop = Math.min(stop, due[e]);
        }
        for (int k = 0; k < switches.length; k++) {
            if (nextSwitch[k] <= time) {
                nextSwitch[k] = switches[k].next(time, course.parameters);
            }
            if (Double.isNaN(nextSwitch[k])) {
                course.fail(Kind.UNRESOLVED_FORCING, -1);
            }
            stop = Math.min(stop, nextSwitch[k]);
        }
        return stop;
    }

    /** Lets go of the conditions that no longer hold, such as an equality once its instant has passed. */
    void release(double time, double[] state) {
        if (!holding.isEmpty()) {
            double[] conditions = events.conditions(time, state, course.parameters);
            for (int e = 0; e < conditions.length; e++) {
                holding.set(e, holding.get(e) && conditions[e] != 0);
            }
        }
    }

    private void noteConditions(double time, BitSet turnedTrue) {
        double[] conditions = events.conditions(time, course.state, course.parameters);
        for (int e = 0; e < conditions.length; e++) {
            if (conditions[e] != 0 && !holding.get(e)) {
                turnedTrue.set(e);
            }
            holding.set(e, conditions[e] != 0);
        }
    }
}
