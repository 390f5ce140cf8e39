package episweep.numerics.integrate;

import episweep.numerics.integrate.Failure.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run: what happens between and around its steps, and in the end what it found. Any stepper drives it, by taking
 * steps from {@link #time} towards {@link #stop} and handing them to {@link #advance}.
 */
public final class RunState implements Solution {
    public static final int STEP_BUDGET = 1_000_000;

    /** What a stepper does after handing over a step. */
    enum Next {
        CONTINUE,
        /** The time, state or parameters are not what the step left: start again from the course's. */
        RESTART,
        DONE
    }

    final Equations equations;
    final double[] parameters;
    final double[] state;
    final double[] slope;
    final Peaks peaks;
    double time;
    double stop;
    double longestStep;
    double absoluteTolerance;

    /** The step to try next. */
    double stride;

    int steps;

    @Nullable
    Pilot pilot;

    @Nullable
    History history;

    private int budget = STEP_BUDGET;
    private double nextTurn;
    private final @Nullable Agenda agenda;
    private final List<double[]> samples = new ArrayList<>();
    private @Nullable Failure failure;
    private double vanishedAt = Double.NaN;

    RunState(Equations equations, TimeSwitch[] switches, double[] parameters, double[] initial) {
        this.equations = equations;
        this.parameters = Arrays.copyOf(parameters, equations.parameters.size());
        state = Arrays.copyOf(initial, equations.size);
        slope = new double[equations.size];
        peaks = new Peaks(equations, this.parameters);
        boolean eventful = equations.events.count() > 0 || switches.length > 0;
        agenda = eventful ? new Agenda(this, equations.events, switches) : null;
    }

    @Override
    public Optional<Failure> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public double[] parameters() {
        return parameters;
    }

    @Override
    public double peak(int signal) {
        return peaks.height(signal);
    }

    @Override
    public double peakTime(int signal) {
        return peaks.time(signal);
    }

    @Override
    public List<double[]> samples() {
        return samples;
    }

    @Override
    public double vanishedAt() {
        return vanishedAt;
    }

    /** The steps taken, the rejected ones included. */
    public int steps() {
        return steps;
    }

    /** Lowers the step budget of a run that has not begun. */
    public RunState limitedTo(int mostSteps) {
        budget = mostSteps;
        return this;
    }

    /** Starts the run. False if it is over already. */
    boolean begin() {
        double[] scales = equations.scales.evaluate(0, state, parameters);
        absoluteTolerance = scales[0];
        return checkState() && arrive();
    }

    /** The time from which the next step must be handed over, whatever else happens in it. */
    double nextAppointment() {
        if (equations.watchesEveryStep()) {
            return time;
        }
        return samples.size() < equations.sampleTimes.length
                ? Math.min(stop, equations.sampleTimes[samples.size()])
                : stop;
    }

    Next advance(Step step) {
        Events events = equations.events;
        double switched = events.watchesState() ? events.firstSwitch(step, parameters) : Double.POSITIVE_INFINITY;
        double until = Math.min(step.end, switched);
        double emptied = new Positivity(this, step).firstDrivenNegative(until);
        if (failure != null) {
            sampleBefore(emptied, step);
            return Next.DONE;
        }
        peaks.search(step, until);
        sampleBefore(until, step);
        time = until;
        step.values(until, state);
        boolean clipped = clip();
        if (history != null) {
            history.follow();
        }
        if (peaks.undefined() >= 0) {
            fail(Kind.PEAK_NOT_FINITE, peaks.undefined());
            return Next.DONE;
        }
        if (agenda != null && events.watchesState()) {
            double middle = step.start + (until - step.start) / 2;
            step.values(middle, slope);
            agenda.release(middle, slope);
        }
        if (until >= stop || until == switched) {
            peaks.visit(time, state);
            return checkState() && arrive() ? Next.RESTART : Next.DONE;
        }
        if (clipped) {
            return refreshSlope() ? Next.RESTART : Next.DONE;
        }
        return Next.CONTINUE;
    }

    /** Whether a stepper may go on from {@link #time} and {@link #state}; if not, the run has failed. */
    boolean canContinue() {
        if (steps > budget) {
            return fail(Kind.STEP_BUDGET, fastest());
        }
        if (stride >= shortestStep(time)) {
            return true;
        }
        // A rate that is undefined just ahead rejects every step; find the state that shows it.
        double[] origin = state.clone();
        double[] heading = equations.rates.evaluate(time, origin, parameters);
        double start = time;
        for (double ahead = shortestStep(time); ahead <= 1e6 * shortestStep(start); ahead *= 10) {
            for (int i = 0; i < state.length; i++) {
                state[i] = origin[i] + ahead * heading[i];
            }
            time = start + ahead;
            recall(time, state);
            if (!refreshSlope()) {
                return false;
            }
        }
        time = start;
        System.arraycopy(origin, 0, state, 0, state.length);
        return fail(Kind.STALLED, fastest());
    }

    /** Brings the delayed values in a state, if there are any, up to this time. */
    void recall(double at, double[] values) {
        if (history != null) {
            history.fill(at, values);
        }
    }

    /** Writes {@link Equations#jacobian} at the course's time and state. */
    void linearise(double[] jacobian) {
        equations.jacobian().evaluate(time, state, parameters, jacobian);
        if (history != null) {
            history.fold(time, jacobian);
        }
    }

    static double shortestStep(double time) {
        return Math.fma(0x1p-50, time, Equations.LEAST_TOLERANCE);
    }

    /** Ends the run. Returns false, so that a check can end with it. */
    boolean fail(Kind kind, int culprit) {
        if (failure == null) {
            failure = new Failure(
                    kind,
                    time,
                    culprit,
                    Arrays.stream(state).boxed().toList(),
                    Arrays.stream(parameters).boxed().toList());
        }
        return false;
    }

    /** Checks a state that did not come from a step. */
    boolean checkState() {
        if (history != null) {
            history.arrive();
        }
        for (int i = 0; i < state.length; i++) {
            if (!Double.isFinite(state[i])) {
                return fail(Kind.NOT_FINITE, i);
            }
            if (!equations.signed[i] && state[i] < 0) {
                if (state[i] < -absoluteTolerance) {
                    return fail(Kind.NEGATIVE, i);
                }
                state[i] = 0;
            }
        }
        return true;
    }

    /** Fires the events of this moment and opens the next leg. False if there is none. */
    private boolean arrive() {
        double end = equations.problem.end();
        while (agenda == null || agenda.fireDue()) {
            stop = agenda == null ? end : agenda.nextStop(end);
            if (Double.isNaN(stop)) {
                return false;
            }
            if (pilot != null) {
                nextTurn = time >= nextTurn ? pilot.steer(time, state, parameters) : nextTurn;
                stop = Math.min(stop, nextTurn);
            }
            stop = history == null ? stop : history.open(stop);
            boolean instant = stop - time <= 2 * shortestStep(time);
            parameters[parameters.length - 1] = instant ? time : time + (stop - time) / 2;
            peaks.visit(time, state);
            if (peaks.undefined() >= 0) {
                return fail(Kind.PEAK_NOT_FINITE, peaks.undefined());
            }
            sampleNow();
            if (time >= end) {
                return false;
            }
            if (++steps > budget) {
                return fail(Kind.STEP_BUDGET, -1);
            }
            if (!instant) {
                if (agenda != null && !equations.events.watchesState()) {
                    agenda.release(parameters[parameters.length - 1], state);
                }
                return refreshSlope() && chooseStride();
            }
            time = stop;
            if (history != null) {
                history.arrive();
            }
        }
        return false;
    }

    private boolean refreshSlope() {
        equations.rates.evaluate(time, state, parameters, slope);
        for (int i = 0; i < slope.length; i++) {
            if (!Double.isFinite(slope[i])) {
                return fail(Kind.RATE_NOT_FINITE, i);
            }
        }
        return true;
    }

    /** The first step is a small part of the time in which the state would double; later legs keep their pace. */
    private boolean chooseStride() {
        // An eighth of a period keeps the stages from falling in step with the forcing.
        double pace = equations.scales.evaluate(time, state, parameters)[1];
        longestStep = pace > 0 && Double.isFinite(pace) ? Math.PI / 4 / pace : Double.MAX_VALUE;
        if (stride == 0) {
            double size = absoluteTolerance;
            double speed = 0;
            for (int i = 0; i < equations.variables; i++) {
                size += Math.abs(state[i]);
                speed += Math.abs(slope[i]);
            }
            stride = Math.min(0.03 * size / speed, 1e-3 * equations.problem.end());
        }
        stride = Math.max(Math.min(stride, longestStep), 64 * shortestStep(time));
        return true;
    }

    /** Sets to zero what error has taken below zero, or decay below the range of a double. */
    private boolean clip() {
        boolean clipped = false;
        for (int i = 0; i < equations.variables; i++) {
            if (!equations.signed[i] && state[i] < Equations.VANISHING && state[i] != 0) {
                if (state[i] > 0 && Double.isNaN(vanishedAt)) {
                    boolean alone = equations.floors.evaluate(time, state, parameters)[i] < Equations.VANISHING;
                    vanishedAt = alone ? time : Double.NaN;
                }
                state[i] = 0;
                clipped = true;
            }
        }
        return clipped;
    }

    /** A sample at the very time of an event is left for after it. */
    private void sampleBefore(double until, Step step) {
        double[] times = equations.sampleTimes;
        double limit = until >= stop ? until - Events.slack(until) : until;
        while (samples.size() < times.length && times[samples.size()] < limit) {
            double at = Math.max(times[samples.size()], step.start);
            double[] sample = newSample();
            for (int i = 0; i < equations.variables; i++) {
                sample[i] = equations.signed[i] ? step.value(i, at) : Math.max(0, step.value(i, at));
            }
        }
    }

    private void sampleNow() {
        double[] times = equations.sampleTimes;
        while (samples.size() < times.length && times[samples.size()] <= time) {
            System.arraycopy(state, 0, newSample(), 0, equations.variables);
        }
    }

    private double[] newSample() {
        double[] sample = new double[equations.variables + parameters.length - 1];
        System.arraycopy(parameters, 0, sample, equations.variables, parameters.length - 1);
        samples.add(sample);
        return sample;
    }

    /** The unknown that changes fastest for its size. */
    private int fastest() {
        equations.rates.evaluate(time, state, parameters, slope);
        int fastest = 0;
        double highest = -1;
        for (int i = 0; i < state.length; i++) {
            double speed =
                    Math.abs(slope[i]) / (Math.abs(state[i]) + absoluteTolerance) / (i < equations.variables ? 1 : 10);
            if (speed > highest) {
                highest = speed;
                fastest = i;
            }
        }
        return fastest;
    }
}
