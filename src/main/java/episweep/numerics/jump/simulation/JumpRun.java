package episweep.numerics.jump.simulation;

import static episweep.numerics.jump.simulation.CompiledJumps.NONE;

import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Failure.Kind;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.EventSchedule;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.integrate.events.IntervalExtension;
import episweep.numerics.jump.SamplePath;
import episweep.numerics.jump.WholeNumbers;
import episweep.numerics.random.SplitMix;
import episweep.numerics.random.Ziggurat;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One realisation, by Gillespie's (1977) direct method with thinning (Lewis and Shedler, 1979). Candidates arrive at the
 * sum of the rates' ceilings, and one that falls on a jump happens with the chance that its true rate gives it. Waiting
 * times have no memory, so a run may stop at any time, such as that of an event, and draw anew.
 */
final class JumpRun {
    /** Doubles count exactly up to here. */
    static final double LARGEST_COUNT = 0x1p53;

    /** A window is narrowed until about this few of its candidates will need their true rate. */
    private static final double DOUBTS_IN_WINDOW = 4;

    /** After this many, the counts have outgrown the window, and it is chosen again. */
    private static final int MOST_DOUBTS = 16;

    final double[] values;
    final PathRecorder recorder;

    /** The ceiling and then the floor of each rate, as {@link #refreshBounds} last found them. */
    final double[] bounds;

    /** Step n takes output n of this stream, wherever it is computed. All else comes from {@link #random}. */
    final long stepKey;

    final SplitMix random;

    double time;
    long steps;

    private final CompiledJumps process;
    private final List<IntervalExtension> forcings;
    private final SwitchTimes switches;
    private final EventSchedule schedule;

    /** The share of its ceiling by which a rate may vary in a window without narrowing it. */
    private final double slack;

    private final double[] rates;
    private final double[] triggers;
    private final double[] formerTriggers;

    /** When an event is next due, a switch of time next changes, or the run ends. */
    private double stop;

    /** Until when the ranges of the forcings hold. */
    private double windowEnd;

    private double windowWidth;
    private int doubts;
    private boolean eventFired;
    private boolean ended;
    private Optional<Failure> failure = Optional.empty();

    JumpRun(
            CompiledJumps process,
            CompiledRecording recording,
            Searches searches,
            Start start,
            long key,
            double slack) {
        this.process = process;
        this.slack = slack;
        values = new double[process.symbols.size()];
        System.arraycopy(start.initial(), 0, values, 0, process.counts);
        System.arraycopy(start.parameters(), 0, values, process.counts, process.midpoint - process.counts);
        stepKey = SplitMix.bits(key, 0);
        random = new SplitMix(SplitMix.bits(key, 1));
        recorder = new PathRecorder(process, recording, searches, values, new SplitMix(SplitMix.bits(key, 2)));
        forcings = searches.forcings();
        switches = new SwitchTimes(searches.stops());
        schedule = new EventSchedule(process.events, List.of(), NONE, values);
        bounds = new double[2 * process.jumps];
        rates = new double[process.jumps];
        triggers = new double[process.triggers.size()];
        formerTriggers = new double[triggers.length];
        windowWidth = process.problem.end();
    }

    /** Makes the initial values whole, and fires the events of time 0. */
    void begin() {
        makeWhole();
        recorder.observe(0);
        arrive();
    }

    boolean hasEnded() {
        return ended;
    }

    /** Until when the bounds hold, unless a jump comes first. */
    double horizon() {
        return Math.min(stop, windowEnd);
    }

    void fail(Kind kind, int culprit) {
        failure = Optional.of(new Failure(kind, time, culprit, Arrays.copyOf(values, process.midpoint)));
        ended = true;
    }

    SamplePath path() {
        return recorder.finish(time, steps, failure);
    }

    /** Goes on to the next candidate or to the horizon, whichever is first. {@link LaneJump} does the same arithmetic. */
    void step() {
        double total = refreshBounds();
        long bits = SplitMix.bits(stepKey, steps++);
        double next = time + Ziggurat.exponential(bits) / total;
        double mark = SplitMix.companion(bits) * total;
        double limit = limit(next);
        if (!(next < limit)) {
            recorder.hold(time, limit);
            reach(limit);
            return;
        }
        recorder.hold(time, next);
        time = next;
        double below = 0;
        for (int j = 0; j < process.jumps; j++) {
            if (mark < below + bounds[process.jumps + j]) {
                fire(j, 1);
                return;
            } else if (mark < below + bounds[j]) {
                attempt(j, mark - below);
                return;
            }
            below += bounds[j];
        }
    }

    /** The horizon, or an earlier time up to {@code until} at which a condition on both time and counts changes. */
    double limit(double until) {
        double horizon = horizon();
        return Math.min(horizon, switches.nextMoving(time, Math.min(until, horizon), values));
    }

    /** Moves to the {@link #limit}, and does what is due there. */
    void reach(double limit) {
        if (limit == windowEnd && limit < stop) {
            time = limit;
            settle();
            openWindow();
            return;
        }
        if (process.events.count() > 0 && !Events.isOneMoment(time, limit)) {
            schedule.rearm(time + (limit - time) / 2, NONE);
        }
        time = limit;
        recorder.observe(time);
        arrive();
    }

    /** Fires a jump if the size of its true rate exceeds the mark. */
    void attempt(int jump, double mark) {
        process.rates.get().evaluate(time, values, NONE, rates);
        double direction = Math.signum(rates[jump]);
        if (Double.isNaN(direction) && process.isPossible(jump, 1, values)) {
            throw new Failure.Found(Kind.RATE_NOT_FINITE, jump);
        } else if (mark < Math.abs(rates[jump]) && process.isPossible(jump, direction, values)) {
            fire(jump, direction);
        }
        if (++doubts > MOST_DOUBTS) {
            openWindow();
        }
    }

    /** Does what follows from a change of the counts. Doing it twice does no harm. */
    void settle() {
        recorder.observe(time);
        if (triggers.length > 0) {
            process.triggers.evaluate(time, values, NONE, triggers);
            if (!Arrays.equals(triggers, formerTriggers) && fireEvents()) {
                plan();
            }
        }
        if (process.forcingsReadCounts) {
            openWindow();
        }
    }

    /** Evaluates the bounds, and returns the sum of the ceilings. */
    double refreshBounds() {
        double total = evaluateBounds();
        if (total == Double.POSITIVE_INFINITY || Double.isNaN(total)) {
            openWindow();
            total = evaluateBounds();
            for (int j = 0; j < process.jumps; j++) {
                if (!Double.isFinite(bounds[j])) {
                    throw new Failure.Found(Kind.RATE_NOT_FINITE, j);
                }
            }
        }
        return total;
    }

    /** Chooses a window of time from now on, in which the bounds lie close to the rates. */
    void openWindow() {
        doubts = 0;
        if (forcings.isEmpty()) {
            windowEnd = Double.POSITIVE_INFINITY;
            return;
        }
        windowWidth = Math.min(2 * windowWidth, process.problem.end());
        while (true) {
            windowEnd = Math.min(stop, Math.max(time + windowWidth, Math.nextUp(time)));
            for (int k = 0; k < forcings.size(); k++) {
                IntervalExtension forcing = forcings.get(k);
                forcing.setParameters(values);
                forcing.enclose(time, windowEnd);
                values[process.firstRange + 2 * k] = forcing.low();
                values[process.firstRange + 2 * k + 1] = forcing.high();
            }
            evaluateBounds();
            if (doubtRate() * (windowEnd - time) <= DOUBTS_IN_WINDOW || windowEnd <= Math.nextUp(time)) {
                return;
            }
            windowWidth = Math.min(windowWidth, windowEnd - time) / 2;
        }
    }

    /** How far the ceilings may lie above the sizes of the rates, beyond the slack. */
    private double doubtRate() {
        double sum = 0;
        process.rates.get().evaluate(time, values, NONE, rates);
        for (int j = 0; j < process.jumps; j++) {
            double floor = bounds[process.jumps + j];
            // A rate that runs backwards has no floor on its size, and the present size stands in for one.
            double least = floor >= 0 ? floor : Math.max(0, -rates[j]);
            sum += Math.max(0, (1 - slack) * bounds[j] - least);
        }
        return sum;
    }

    private double evaluateBounds() {
        process.bounds.evaluate(time, values, NONE, bounds);
        double total = 0;
        for (int j = 0; j < process.jumps; j++) {
            // With nobody to move, a rate such as β·S·I/N may be 0/0.
            if (Double.isNaN(bounds[j]) && !process.isPossible(j, 1, values)) {
                bounds[j] = 0;
                bounds[process.jumps + j] = 0;
            }
            total += bounds[j];
        }
        return total;
    }

    private void fire(int jump, double direction) {
        recorder.count(jump, direction, time);
        process.apply(jump, direction, values);
        settle();
    }

    private void arrive() {
        fireEvents();
        ended = time >= process.problem.end();
        if (!ended) {
            plan();
        }
    }

    /** Says whether any was due. */
    private boolean fireEvents() {
        if (process.events.count() == 0) {
            return false;
        }
        eventFired = false;
        schedule.fireDue(time, this::afterEvent);
        process.triggers.evaluate(time, values, NONE, formerTriggers);
        return eventFired;
    }

    private void afterEvent(int event) {
        eventFired = true;
        makeWhole();
        recorder.observe(time);
        if (process.setsParameter(event)) {
            switches.forget();
            recorder.cuts.forget();
        }
    }

    private void makeWhole() {
        for (int i = 0; i < process.counts; i++) {
            if (!(values[i] < LARGEST_COUNT)) {
                throw new Failure.Found(Kind.NOT_FINITE, i);
            } else if ((WholeNumbers.isWhole(values[i]) ? Math.rint(values[i]) : values[i]) < 0) {
                throw new Failure.Found(Kind.NEGATIVE, i);
            }
        }
        WholeNumbers.round(values, process.counts, random.nextUniform());
    }

    /** Finds the next stop, and what is fixed until then. */
    private void plan() {
        stop = Math.min(process.problem.end(), switches.nextFixed(time, values));
        if (process.events.count() > 0) {
            stop = Math.min(stop, schedule.nextStop(time));
        }
        values[process.midpoint] = time + (stop - time) / 2;
        double[] constants = process.constants.evaluate(time, values, NONE);
        System.arraycopy(constants, 0, values, process.firstConstant, constants.length);
        openWindow();
    }
}
