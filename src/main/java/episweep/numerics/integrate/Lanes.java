package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.numerics.integrate.LaneStep.Unknown;
import episweep.numerics.integrate.RunState.Next;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run in every lane, each with its own time and step, and refills a lane as soon as its run is over. No lane
 * reads another, so a run's result does not depend on its neighbours. For one thread.
 */
final class Lanes {
    private static final int STEPS_BETWEEN_CHECKS = 500;

    private final Equations equations;
    private final LaneStep method;
    private final int width;
    private final double[] cells;
    private final @Nullable RunState[] courses;
    private final Step step;
    private final double[] invariants;
    private final double[] unflagged;

    private final int[] value;
    private final int[] trial;
    private final int[] floor;
    private final int[] slope;
    private final int[] toBeat;
    private final int time;
    private final int end;
    private final int nextTime;
    private final int stride;
    private final int stop;
    private final int longest;
    private final int appointment;
    private final int countdown;
    private final int accepted;
    private final int flagged;
    private final int memoryOfError;

    /** What each lane's countdown was set to. */
    private final int[] wound;

    Lanes(Equations equations, LaneStep method) {
        this.equations = equations;
        this.method = method;
        width = method.memory.kernel().lanes();
        cells = method.memory.allocate();
        courses = new RunState[width];
        wound = new int[width];
        unflagged = new double[width];
        step = new Step(equations.size);
        invariants = new double[method.invariants.size()];
        List<Unknown> unknowns = method.unknowns;
        value = unknowns.stream().mapToInt(u -> at(u.value())).toArray();
        trial = unknowns.stream().mapToInt(u -> at(u.trial())).toArray();
        floor = unknowns.stream().mapToInt(u -> at(u.floor())).toArray();
        slope = unknowns.stream().mapToInt(u -> at(u.slopes().get(0))).toArray();
        toBeat = method.toBeat.stream().mapToInt(this::at).toArray();
        time = at(method.time);
        end = at(method.end);
        nextTime = at(method.nextTime);
        stride = at(method.stride);
        stop = at(method.stop);
        longest = at(method.longest);
        appointment = at(method.appointment);
        countdown = at(method.countdown);
        accepted = at(method.accepted);
        flagged = at(method.flagged);
        memoryOfError = at(method.memoryOfError);
        for (int i = 0; i < equations.size; i++) {
            for (int lane = 0; lane < width; lane++) {
                cells[at(unknowns.get(i).lowest()) + lane] =
                        equations.signed[i] ? Double.NEGATIVE_INFINITY : Equations.VANISHING;
            }
        }
    }

    /** Takes every course to its end. */
    void run(List<RunState> all) {
        Iterator<RunState> waiting = all.iterator();
        int busy = 0;
        for (int lane = 0; lane < width; lane++) {
            busy += refill(lane, waiting) ? 1 : 0;
        }
        while (busy > 0) {
            method.attempt(cells);
            for (int lane = nextFlagged(0); lane < width; lane = nextFlagged(lane + 1)) {
                RunState course = courses[lane];
                if (course != null && !attend(lane, course) && !refill(lane, waiting)) {
                    busy--;
                }
            }
        }
    }

    private int nextFlagged(int from) {
        int ahead = Arrays.mismatch(cells, flagged + from, flagged + width, unflagged, from, width);
        return ahead < 0 ? width : from + ahead;
    }

    private boolean refill(int lane, Iterator<RunState> waiting) {
        while (waiting.hasNext()) {
            RunState course = waiting.next();
            if (course.begin()) {
                courses[lane] = course;
                cells[memoryOfError + lane] = 0.9;
                wind(lane);
                load(lane, course);
                return true;
            }
        }
        // An idle lane computes NaN, which is as quick as any number; left to decay it would reach slow subnormals.
        courses[lane] = null;
        cells[nextTime + lane] = Double.NaN;
        return false;
    }

    /** Deals with a flagged lane. False if its run has left the lane. */
    private boolean attend(int lane, RunState course) {
        int left = (int) cells[countdown + lane];
        course.steps += wound[lane] - left;
        wound[lane] = left;
        course.stride = cells[stride + lane];
        Next next = Next.CONTINUE;
        if (cells[accepted + lane] != 0) {
            next = course.advance(extract(lane));
        } else {
            course.time = cells[time + lane];
            for (int i = 0; i < equations.size; i++) {
                course.state[i] = cells[value[i] + lane];
            }
        }
        if (next == Next.DONE || !course.canContinue()) {
            return false;
        }
        if (left <= 0) {
            if (Stiffness.holdsBack(course)) {
                new Rosenbrock(course).finish();
                return false;
            }
            wind(lane);
        }
        if (next == Next.RESTART) {
            load(lane, course);
        } else {
            loadWatch(lane, course);
        }
        return true;
    }

    private void wind(int lane) {
        wound[lane] = STEPS_BETWEEN_CHECKS;
        cells[countdown + lane] = STEPS_BETWEEN_CHECKS;
    }

    private Step extract(int lane) {
        step.start = cells[time + lane];
        step.end = cells[end + lane];
        for (int i = 0; i < equations.size; i++) {
            step.from[i] = cells[value[i] + lane];
            step.to[i] = cells[trial[i] + lane];
            int first = slope[i] + lane;
            double dense = 0;
            for (int s = 0; s < Tableau.STAGES; s++) {
                dense += Tableau.DENSE[s] * cells[first + s * width];
            }
            step.fit(i, cells[first], cells[first + (Tableau.STAGES - 1) * width], dense);
        }
        return step;
    }

    private void load(int lane, RunState course) {
        for (int i = 0; i < equations.size; i++) {
            cells[value[i] + lane] = course.state[i];
            cells[slope[i] + lane] = course.slope[i];
            cells[floor[i] + lane] = course.absoluteTolerance;
        }
        method.invariants.evaluate(course.time, course.state, course.parameters, invariants);
        for (int k = 0; k < invariants.length; k++) {
            cells[method.invariantOffsets[k] + lane] = invariants[k];
        }
        cells[accepted + lane] = 0;
        cells[nextTime + lane] = course.time;
        cells[stride + lane] = course.stride;
        cells[stop + lane] = course.stop;
        cells[longest + lane] = course.longestStep;
        loadWatch(lane, course);
    }

    private void loadWatch(int lane, RunState course) {
        cells[appointment + lane] = course.nextAppointment();
        for (int k = 0; k < toBeat.length; k++) {
            cells[toBeat[k] + lane] = course.peaks.toBeat(k);
        }
    }

    private int at(Expr row) {
        return method.memory.offset(row);
    }
}
