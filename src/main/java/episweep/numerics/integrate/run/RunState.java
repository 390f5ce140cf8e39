package episweep.numerics.integrate.run;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Failure.Kind;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Solution.Sample;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.EventSchedule;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.integrate.events.TimeSwitch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One run: what happens between its steps. The run is cut into intervals at its events and switches. A stepper takes
 * steps from {@link #time} towards {@link #stop}, the end of the interval, and hands them to {@link #advance}. Delays and
 * controls extend it.
 */
public class RunState {
    public static final int STEP_BUDGET = 1_000_000;

    /** A step below this share of the time is four units in its last place, and cannot be told from none. */
    public static final double LEAST_RELATIVE_STEP = 0x1p-50;

    /** The first step is at most this share of the time in which the state would double, and the next share of the run. */
    private static final double FIRST_STEP_OF_DOUBLING = 0.03;

    private static final double FIRST_STEP_OF_RUN = 1e-3;

    /** An interval opens with at least this many shortest steps, so that two rejections do not pass for a stall. */
    private static final double OPENING_STEPS = 64;

    /** How far ahead of a stall an undefined rate is looked for, in shortest steps. */
    private static final double LOOKAHEAD_STEPS = 1e6;

    /** An integral is blamed for a stall only if it changes this many times faster than the variables that it follows. */
    private static final double INTEGRAL_HANDICAP = 10;

    /** What a stepper does after handing over a step. */
    public enum Next {
        CONTINUE,
        /** The time, state or parameters are not what the step left, so the stepper must read them again. */
        RESTART,
        DONE
    }

    public final CompiledProblem system;
    public final double[] parameters;

    /** The unknowns at {@link #time}. */
    public final double[] state;

    /** Their rates, which are up to date at the start and after a {@link Next#RESTART}. */
    public final double[] slope;

    public double time;
    public double stop;
    public double maxStep;

    /** The length of the step to try next. */
    public double stepSize;

    /** The steps taken, the rejected ones included. */
    public int steps;

    /** For each variable, the troughs that it has gone through, as its stepper has counted them. */
    public final int[] troughs;

    final double relativeTolerance;
    final double absoluteTolerance;

    private final int stepBudget;
    private final Peaks peaks;
    private final Windows windows;
    private final Watchers watchers;
    private final @Nullable EventSchedule schedule;
    private final List<Sample> samples = new ArrayList<>();
    private Optional<Failure> failure = Optional.empty();
    private double underflowTime = Double.NaN;
    private double @Nullable [] stateAtUnderflow;
    private double lastEventTime;

    /** A run that has not begun. The switches come from {@link CompiledProblem#timeSwitches}. */
    public RunState(
            CompiledProblem system, List<TimeSwitch> switches, Start start, double toleranceFactor, int stepBudget) {
        this.system = system;
        // The steps of a method of order 4 grow in number with the fourth root of the accuracy.
        this.stepBudget = (int) (stepBudget / Math.sqrt(Math.sqrt(toleranceFactor)));
        troughs = new int[system.variables];
        parameters = Arrays.copyOf(start.parameters(), system.parameters.size());
        parameters[parameters.length - 2] = toleranceFactor;
        state = Arrays.copyOf(start.initial(), system.unknowns);
        slope = new double[system.unknowns];
        relativeTolerance = toleranceFactor * system.problem.relativeTolerance();
        absoluteTolerance = system.limits.evaluate(0, state, parameters)[0];
        peaks = new Peaks(system, parameters, toleranceFactor);
        windows = new Windows(system.problem.observables().windows(), system.variables);
        watchers = new Watchers(this);
        boolean eventful = system.events.count() > 0 || !switches.isEmpty();
        schedule = eventful ? new EventSchedule(system.events, switches, state, parameters) : null;
    }

    /** Starts the run. False if it is over already. */
    public final boolean begin() {
        try {
            return openInterval();
        } catch (Failure.Found fault) {
            return fail(fault);
        }
    }

    /** Moves on by an accepted step, or by the part of it before a switch changes. */
    public Next advance(DenseOutput step) {
        try {
            return take(step);
        } catch (Failure.Found fault) {
            fail(fault);
            return Next.DONE;
        }
    }

    /** Whether a stepper may go on from {@link #time} and {@link #state}; if not, the run has failed. */
    public final boolean canContinue() {
        if (steps > stepBudget) {
            return fail(new Failure.Found(Kind.STEP_BUDGET, fastestUnknown()));
        }
        return stepSize >= shortestStep() || fail(causeOfStall());
    }

    /** What the run found, once it is over. */
    public final Solution solution() {
        double[] integrals = Arrays.copyOfRange(state, system.variables, system.unknowns);
        int waves = 0;
        for (int count : troughs) {
            waves = Math.max(waves, count);
        }
        boolean harmless = stateAtUnderflow != null
                && lastEventTime < underflowTime
                && system.underflow.get().isHarmless(stateAtUnderflow, this);
        return new Solution(
                failure,
                sample(time, state),
                integrals,
                peaks.found(),
                watchers.findings(),
                samples,
                steps,
                waves,
                harmless ? Double.NaN : underflowTime);
    }

    /** The time from which a step must be handed over even if nothing else happens in it. */
    public final double nextInspection() {
        return system.watchesEveryStep() ? time : Math.min(Math.min(stop, watchers.watchFrom()), nextSampleTime());
    }

    /** What a formula must exceed to have a new peak. */
    public final double peakThreshold(int peak) {
        return peaks.threshold[peak];
    }

    /** Writes the rates of the unknowns at a time within the present step. */
    public void rates(double at, double[] values, double[] into) {
        system.rates.evaluate(at, values, parameters, into);
    }

    /** Writes a row for each unknown: the present derivatives of its rate by each variable, and then by time. */
    public void jacobian(double[] into) {
        system.jacobian.get().evaluate(time, state, parameters, into);
    }

    /** Room for a stepper's steps. */
    public DenseOutput newStep() {
        return new DenseOutput(system.unknowns);
    }

    /** The step to try now. */
    public double trialStep() {
        return stepSize;
    }

    /** Called before the events of a moment, and after each of them, to complete the state. */
    protected void completeState(OptionalInt firedEvent) {}

    /** Called once the events of a moment have fired. It may change the state, and return an earlier end of the interval. */
    protected double beginInterval(double intervalEnd) {
        return intervalEnd;
    }

    /** The unknowns at a time within a step, without the dips below zero that are only error. */
    final double[] stateWithin(DenseOutput step, double at) {
        double[] values = step.values(at, new double[system.unknowns]);
        for (int i = 0; i < system.variables; i++) {
            values[i] = system.signed[i] ? values[i] : Math.max(0, values[i]);
        }
        return values;
    }

    private Next take(DenseOutput step) {
        boolean watchesState = !system.stateSwitches.isEmpty();
        double switched = watchesState ? system.stateSwitches.firstChange(step, parameters) : Double.POSITIVE_INFINITY;
        double until = Math.min(step.end, switched);
        Optional<Positivity.Dip> dip = new Positivity(this, step).firstDip(until);
        if (dip.isPresent()) {
            until = dip.get().time();
            stepSize = Math.min(stepSize, step.length() / 2);
            if (dip.get().driven()) {
                moveTo(step, until);
                throw new Failure.Found(Kind.NEGATIVE, culprit(dip.get().variable()));
            }
        }
        boolean endsInterval = until >= stop || until == switched;
        try {
            watchers.follow(step, until);
            peaks.search(step, until, endsInterval);
        } finally {
            // Also if a peak is undefined, so that the failure has the time and the state that show it.
            moveTo(step, until);
        }
        boolean reopened = windows.reopen(state);
        boolean clipped = clip(step) || dip.isPresent() || reopened;
        if (schedule != null && watchesState) {
            double middle = step.start + (until - step.start) / 2;
            schedule.rearm(middle, stateWithin(step, middle));
        }
        if (!endsInterval && !clipped) {
            return Next.CONTINUE;
        } else if (!endsInterval) {
            refreshSlope();
        } else if (!openInterval()) {
            return Next.DONE;
        }

        return Next.RESTART;
    }

    /** Takes the samples on the way. One at the very time of an event is left for after it. */
    private void moveTo(DenseOutput step, double until) {
        double limit = until >= stop ? until - Events.timeTolerance(until) : until;
        while (nextSampleTime() < limit) {
            samples.add(sample(nextSampleTime(), stateWithin(step, Math.max(nextSampleTime(), step.start))));
        }
        time = until;
        step.values(until, state);
    }

    /** Fires the events of this moment and opens the next interval. False if the run has reached its end. */
    private boolean openInterval() {
        double end = system.problem.end();
        checkState(OptionalInt.empty());
        while (true) {
            if (schedule != null) {
                schedule.fireDue(time, event -> checkState(OptionalInt.of(event)));
            }
            stop = beginInterval(schedule == null ? end : Math.min(end, schedule.nextStop(time)));
            boolean instant = Events.isOneMoment(time, stop);
            double midpoint = instant ? time : time + (stop - time) / 2;
            parameters[parameters.length - 1] = midpoint;
            peaks.visit(time, state);
            watchers.visit();
            while (nextSampleTime() <= time) {
                samples.add(sample(nextSampleTime(), state));
            }
            if (time >= end) {
                return false;
            } else if (++steps > stepBudget) {
                throw new Failure.Found(Kind.STEP_BUDGET, Failure.NO_CULPRIT);
            } else if (!instant) {
                if (schedule != null && system.stateSwitches.isEmpty()) {
                    schedule.rearm(midpoint, state);
                }
                windows.reopen(state);
                refreshSlope();
                chooseStepSize();
                return true;
            }
            time = stop;
            completeState(OptionalInt.empty());
        }
    }

    private void checkState(OptionalInt firedEvent) {
        completeState(firedEvent);
        lastEventTime = firedEvent.isPresent() ? time : lastEventTime;
        for (int i = 0; i < state.length; i++) {
            if (!Double.isFinite(state[i])) {
                throw new Failure.Found(Kind.NOT_FINITE, culprit(i));
            } else if (!system.signed[i] && state[i] < -absoluteTolerance) {
                throw new Failure.Found(Kind.NEGATIVE, culprit(i));
            }
            state[i] = system.signed[i] ? state[i] : Math.max(0, state[i]);
        }
    }

    private void refreshSlope() {
        double[] locks = system.locks.evaluate(time, state, parameters);
        System.arraycopy(locks, 0, parameters, system.problem.parameters().size(), locks.length);
        rates(time, state, slope);
        for (int i = 0; i < slope.length; i++) {
            if (!Double.isFinite(slope[i])) {
                throw new Failure.Found(Kind.RATE_NOT_FINITE, culprit(i));
            }
        }
    }

    /** Guesses the run's first step. A later interval keeps the step size of the one before. */
    private void chooseStepSize() {
        maxStep = system.limits.evaluate(time, state, parameters)[1];
        if (stepSize == 0) {
            double size = absoluteTolerance;
            double speed = 0;
            for (int i = 0; i < system.variables; i++) {
                size += Math.abs(state[i]);
                speed += Math.abs(slope[i]);
            }
            stepSize = Math.min(FIRST_STEP_OF_DOUBLING * size / speed, FIRST_STEP_OF_RUN * system.problem.end());
        }
        stepSize = Math.max(Math.min(stepSize, maxStep), OPENING_STEPS * shortestStep());
    }

    private double shortestStep() {
        return Math.fma(LEAST_RELATIVE_STEP, time, DenseOutput.SHORTEST_STEP);
    }

    /** Sets to zero what error has taken below zero, or decay below {@link Underflow#LEAST}. False if there is none. */
    private boolean clip(DenseOutput step) {
        boolean clipped = false;
        for (int i = 0; i < system.variables; i++) {
            if ((system.signed[i] ? Math.abs(state[i]) : state[i]) < Underflow.LEAST
                    && state[i] != 0
                    && system.underflows(i)) {
                boolean decayed = system.hasErrorScale(i) && step.from[i] >= Underflow.LEAST && state[i] > 0;
                if (decayed
                        && stateAtUnderflow == null
                        && system.underflow.get().isLastTrace(i, this)) {
                    underflowTime = time;
                    stateAtUnderflow = state.clone();
                }
                state[i] = 0;
                clipped = true;
            }
        }
        return clipped;
    }

    private double nextSampleTime() {
        return samples.size() < system.sampleTimes.length
                ? system.sampleTimes[samples.size()]
                : Double.POSITIVE_INFINITY;
    }

    private Sample sample(double at, double[] values) {
        return new Sample(
                at,
                system.observedState.evaluate(at, values, parameters),
                windows.close(system.readings.evaluate(at, values, parameters), values));
    }

    /** A rate that is undefined just ahead rejects every step. If there is one, the run moves to a state that shows it. */
    private Failure.Found causeOfStall() {
        int fastest = fastestUnknown();
        double[] probe = new double[state.length];
        double[] ratesThere = new double[state.length];
        for (double ahead = shortestStep(); ahead <= LOOKAHEAD_STEPS * shortestStep(); ahead *= 10) {
            for (int i = 0; i < state.length; i++) {
                probe[i] = state[i] + ahead * slope[i];
            }
            rates(time + ahead, probe, ratesThere);
            for (int i = 0; i < state.length; i++) {
                if (!Double.isFinite(ratesThere[i])) {
                    time += ahead;
                    System.arraycopy(probe, 0, state, 0, state.length);
                    return new Failure.Found(Kind.RATE_NOT_FINITE, culprit(i));
                }
            }
        }
        return new Failure.Found(Kind.STALLED, fastest);
    }

    /** The unknown that changes fastest for its size, as a culprit. */
    private int fastestUnknown() {
        rates(time, state, slope);
        int fastest = 0;
        double highest = -1;
        for (int i = 0; i < state.length; i++) {
            double size = (Math.abs(state[i]) + absoluteTolerance) * (i < system.variables ? 1 : INTEGRAL_HANDICAP);
            if (Math.abs(slope[i]) / size > highest) {
                highest = Math.abs(slope[i]) / size;
                fastest = i;
            }
        }
        return culprit(fastest);
    }

    /** A {@link Failure} counts the integrals first, so that variables added by a method move no index. */
    private int culprit(int unknown) {
        return (unknown + system.unknowns - system.variables) % system.unknowns;
    }

    /** Ends the run, and returns false. */
    private boolean fail(Failure.Found fault) {
        double[] diagnostics = system.diagnostics.get().evaluate(time, state, parameters);
        failure = Optional.of(new Failure(fault.kind, time, fault.culprit, diagnostics));
        return false;
    }
}
