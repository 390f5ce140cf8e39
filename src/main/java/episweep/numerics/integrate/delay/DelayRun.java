package episweep.numerics.integrate.delay;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.run.RunState;
import java.util.OptionalInt;

/**
 * A run whose last variables are delayed values. Those have no rate: they are read from the {@link History}, and so serve
 * in peaks, events and samples like any other.
 */
final class DelayRun extends RunState {
    /** The history cannot hold a step below this share of the time, or the tiny steps at a jump would echo for ever. */
    private static final double LEAST_REACH = 0x1p-30;

    final int[] sources;
    final double[] lags;
    final History history;

    /** The index of the first delayed value among the variables. */
    private final int first;

    private final Breakpoints breakpoints;

    /** When an event or a switch of time was to end the present interval. */
    private double scheduledStop;

    DelayRun(
            CompiledProblem system, Start start, double toleranceFactor, int stepBudget, int[] sources, double[] lags) {
        super(system, system.timeSwitches(), start, toleranceFactor, stepBudget);
        this.sources = sources;
        this.lags = lags;
        first = system.variables - sources.length;
        history = new History(sources, lags, state, system.problem.end());
        breakpoints = new Breakpoints(lags, system.problem.end());
    }

    @Override
    public void rates(double at, double[] values, double[] into) {
        recall(at, values);
        super.rates(at, values, into);
    }

    /** A derivative by a delayed value becomes one by time, or by the present value if the lag is 0. */
    @Override
    public void jacobian(double[] into) {
        super.jacobian(into);
        int width = system.variables + 1;
        for (int k = 0; k < sources.length; k++) {
            int column = lags[k] == 0 ? sources[k] : width - 1;
            double factor = lags[k] == 0 ? 1 : delayedSlope(k, time);
            for (int row = 0; row < into.length; row += width) {
                double part = factor * into[row + first + k];
                into[row + column] += Double.isFinite(part) ? part : 0;
                into[row + first + k] = 0;
            }
        }
    }

    @Override
    public DenseOutput newStep() {
        return new DenseOutput(system.unknowns) {
            @Override
            public double value(int i, double at) {
                int k = i - first;
                return !isDelayed(i) ? super.value(i, at) : lags[k] == 0 ? super.value(sources[k], at) : delayed(k, at);
            }

            @Override
            public double slope(int i, double at) {
                int k = i - first;
                return !isDelayed(i)
                        ? super.slope(i, at)
                        : lags[k] == 0 ? super.slope(sources[k], at) : delayedSlope(k, at);
            }
        };
    }

    @Override
    public double trialStep() {
        return Math.min(stepSize, Math.max(history.horizon(time) - time, LEAST_REACH * time));
    }

    @Override
    public Next advance(DenseOutput step) {
        history.keep(step);
        return super.advance(step);
    }

    @Override
    protected void completeState(OptionalInt firedEvent) {
        if (firedEvent.isPresent()) {
            boolean jumps = system.events.setsVariable(firedEvent.getAsInt());
            breakpoints.add(time, jumps ? 0 : 1);
            if (jumps) {
                history.jump(time, state);
            }
        }
        history.crossJumps(time);
        recall(time, state);
    }

    /** The solution has a kink at time 0, where its constant past ends, and wherever a switch changes. */
    @Override
    protected double beginInterval(double intervalEnd) {
        if (time < stop || time + Events.timeTolerance(time) >= scheduledStop) {
            breakpoints.add(time, 1);
        }
        scheduledStop = intervalEnd;
        return Math.min(intervalEnd, breakpoints.pass(time));
    }

    private boolean isDelayed(int unknown) {
        return unknown >= first && unknown < system.variables;
    }

    /** Writes the delayed values into a state. */
    private void recall(double at, double[] values) {
        for (int k = 0; k < sources.length; k++) {
            values[first + k] = lags[k] == 0 ? values[sources[k]] : delayed(k, at);
        }
    }

    private double delayed(int k, double at) {
        double value = history.value(k, at);
        return value < 0 && !system.signed[sources[k]] ? 0 : value;
    }

    /** At either end of a step, the slope is that of the side that lies within it. */
    private double delayedSlope(int k, double at) {
        return history.slope(k, at, at > time ? -Events.timeTolerance(at) : Events.timeTolerance(at));
    }
}
