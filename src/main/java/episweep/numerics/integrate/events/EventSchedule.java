package episweep.numerics.integrate.events;

import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Failure.Kind;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/** Fires the events of one run, and knows when it must next stop for an event or a switch of time. */
public final class EventSchedule {
    /** More firings on conditions than this are taken for events that set each other off without end. */
    private static final int MOST_CONDITIONAL_FIRINGS = 100_000;

    private final Events events;
    private final List<TimeSwitch> switches;
    private final double[] state;
    private final double[] parameters;
    private final double[] switchChanges;

    /** When each event last fired by its timetable, or −1. */
    private final double[] lastFired;

    /** The conditions that hold, and must fail before they fire again. */
    private final BitSet holding = new BitSet();

    private int conditionalFirings;

    /** The events read and change the run's own arrays. */
    public EventSchedule(Events events, List<TimeSwitch> switches, double[] state, double[] parameters) {
        this.events = events;
        this.switches = switches;
        this.state = state;
        this.parameters = parameters;
        switchChanges = new double[switches.size()];
        lastFired = new double[events.count()];
        Arrays.fill(lastFired, -1);
    }

    /** Fires what is due now in the events' order, and then whatever that sets off. */
    public void fireDue(double time, IntConsumer afterEvent) {
        double tolerance = Events.timeTolerance(time);
        double[] due = events.due(time - tolerance, state, parameters);
        BitSet pending = new BitSet();
        for (int e = 0; e < due.length; e++) {
            if (due[e] <= time + tolerance && lastFired[e] < time - 2 * tolerance) {
                lastFired[e] = time;
                pending.set(e);
            }
        }
        addTurnedTrue(time, pending);
        while (!pending.isEmpty()) {
            BitSet next = new BitSet();
            for (int e = pending.nextSetBit(0); e >= 0; e = pending.nextSetBit(e + 1)) {
                if (lastFired[e] < 0 && ++conditionalFirings > MOST_CONDITIONAL_FIRINGS) {
                    throw new Failure.Found(Kind.ENDLESS_EVENTS, e);
                }
                if (events.fire(e, time, state, parameters)) {
                    Arrays.fill(switchChanges, 0);
                }
                afterEvent.accept(e);
                addTurnedTrue(time, next);
            }
            pending = next;
        }
    }

    /** When the interval that starts now must end, or infinity. */
    public double nextStop(double time) {
        double stop = TimeSwitch.nextChange(switches, switchChanges, time, parameters);
        if (Double.isNaN(stop)) {
            throw new Failure.Found(Kind.UNRESOLVED_FORCING, Failure.NO_CULPRIT);
        }
        for (double due : events.due(Math.nextUp(time + Events.timeTolerance(time)), state, parameters)) {
            stop = Math.min(stop, due);
        }
        return stop;
    }

    /** Lets the conditions that fail at this time and state fire again, such as an equality whose instant has passed. */
    public void rearm(double time, double[] stateThen) {
        if (!holding.isEmpty()) {
            double[] conditions = events.conditions.evaluate(time, stateThen, parameters);
            for (int e = 0; e < conditions.length; e++) {
                holding.set(e, holding.get(e) && conditions[e] != 0);
            }
        }
    }

    private void addTurnedTrue(double time, BitSet pending) {
        double[] conditions = events.conditions.evaluate(time, state, parameters);
        for (int e = 0; e < conditions.length; e++) {
            if (conditions[e] != 0 && !holding.get(e)) {
                pending.set(e);
            }
            holding.set(e, conditions[e] != 0);
        }
    }
}
