package episweep.numerics.integrate.lanes;

import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.lanes.LaneRows.UnknownRows;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.run.RunState.Next;
import episweep.numerics.integrate.step.StepController;
import episweep.numerics.integrate.step.Stiffness;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run in every lane, each with its own time and step, and refills a lane as soon as its run is over. No lane
 * reads another, so a run's result does not depend on its neighbours. For one thread.
 */
final class Lanes {
    private final LaneStep laneStep;
    private final LaneRows rows;
    private final int width;
    private final double[] cells;
    private final RunQueue queue;
    private final @Nullable RunState[] runs;
    private final int[] numbers;
    private final DenseOutput step;
    private final double[] invariants;
    private final double[] noFlags;

    /** Whether a run that turns stiff is to leave the lanes. */
    private final boolean explicit;

    Lanes(LaneStep laneStep, RunQueue queue, boolean explicit) {
        this.laneStep = laneStep;
        this.queue = queue;
        this.explicit = explicit;
        rows = laneStep.rows;
        width = rows.memory.kernel().lanes();
        cells = rows.memory.allocate();
        runs = new RunState[width];
        numbers = new int[width];
        noFlags = new double[width];
        step = new DenseOutput(rows.unknowns.length);
        invariants = new double[laneStep.invariants.size()];
    }

    /** Takes every run to its end, or until it leaves for a stiff method. */
    void finish() {
        int busy = 0;
        for (int lane = 0; lane < width; lane++) {
            busy += refill(lane) ? 1 : 0;
        }
        while (busy > 0) {
            laneStep.attempt(cells);
            for (int lane = nextFlagged(0); lane < width; lane = nextFlagged(lane + 1)) {
                RunState run = runs[lane];
                if (run != null && !inspect(lane, run) && !refill(lane)) {
                    busy--;
                }
            }
        }
    }

    private int nextFlagged(int from) {
        int flags = laneStep.flagged.offset();
        int ahead = Arrays.mismatch(cells, flags + from, flags + width, noFlags, from, width);
        return ahead < 0 ? width : from + ahead;
    }

    private boolean refill(int lane) {
        int number = queue.next();
        if (number >= 0) {
            RunState run = queue.run(number);
            numbers[lane] = number;
            runs[lane] = run;
            set(laneStep.errorMemory, lane, StepController.FIRST_MEMORY);
            set(laneStep.nextStiffnessCheck, lane, Stiffness.nextCheck(run.steps));
            for (int i = 0; i < run.troughs.length; i++) {
                set(rows.unknowns[i].crest(), lane, run.state[i]);
                set(rows.unknowns[i].troughs(), lane, run.troughs[i]);
            }
            load(lane, run);
            return true;
        }
        // An idle lane computes NaN, which is as quick as any number; left to decay it would reach slow subnormals.
        runs[lane] = null;
        set(laneStep.nextStart, lane, Double.NaN);
        return false;
    }

    /** Brings a flagged lane's run up to date and lets it act. False if the run has left the lane. */
    private boolean inspect(int lane, RunState run) {
        run.steps = (int) get(laneStep.steps, lane);
        run.stepSize = get(laneStep.stepSize, lane);
        readStep(lane, run);
        Next next = Next.CONTINUE;
        if (get(rows.accepted, lane) != 0) {
            next = run.advance(step);
        } else {
            run.time = step.start;
            System.arraycopy(step.from, 0, run.state, 0, run.state.length);
        }
        if (next == Next.DONE || !run.canContinue()) {
            queue.finish(numbers[lane]);
            return false;
        }
        if (run.steps >= get(laneStep.nextStiffnessCheck, lane)) {
            if (explicit && Stiffness.limitsSteps(run, Stiffness.stepsWorthSaving(run.system))) {
                queue.putBack(numbers[lane]);
                return false;
            }
            set(laneStep.nextStiffnessCheck, lane, Stiffness.nextCheck(run.steps));
        }
        if (next == Next.RESTART) {
            load(lane, run);
        } else {
            loadReasonsToFlag(lane, run);
        }
        return true;
    }

    private void readStep(int lane, RunState run) {
        for (int i = 0; i < run.troughs.length; i++) {
            run.troughs[i] = (int) get(rows.unknowns[i].troughs(), lane);
        }
        step.start = get(rows.start, lane);
        step.end = get(rows.end, lane);
        for (int i = 0; i < rows.unknowns.length; i++) {
            UnknownRows unknown = rows.unknowns[i];
            step.from[i] = get(unknown.value(), lane);
            step.to[i] = get(unknown.trial(), lane);
            int first = unknown.firstSlope().offset() + lane;
            double dense = 0;
            for (int s = 0; s < laneStep.denseWeights.length; s++) {
                dense += laneStep.denseWeights[s] * cells[first + s * width];
            }
            step.fit(i, cells[first], cells[first + LaneRows.LAST * width], dense);
        }
    }

    private void load(int lane, RunState run) {
        for (int i = 0; i < rows.unknowns.length; i++) {
            set(rows.unknowns[i].value(), lane, run.state[i]);
            set(rows.unknowns[i].firstSlope(), lane, run.slope[i]);
        }
        laneStep.invariants.evaluate(run.time, run.state, run.parameters, invariants);
        for (int k = 0; k < invariants.length; k++) {
            cells[laneStep.invariantOffsets[k] + lane] = invariants[k];
        }
        set(rows.accepted, lane, 0);
        set(laneStep.steps, lane, run.steps);
        set(laneStep.nextStart, lane, run.time);
        set(laneStep.stepSize, lane, run.stepSize);
        set(laneStep.stop, lane, run.stop);
        set(laneStep.maxStep, lane, run.maxStep);
        loadReasonsToFlag(lane, run);
    }

    private void loadReasonsToFlag(int lane, RunState run) {
        set(laneStep.nextInspection, lane, run.nextInspection());
        for (int k = 0; k < laneStep.peakThresholds.length; k++) {
            set(laneStep.peakThresholds[k], lane, run.peakThreshold(k));
        }
    }

    private double get(Row row, int lane) {
        return cells[row.offset() + lane];
    }

    private void set(Row row, int lane, double value) {
        cells[row.offset() + lane] = value;
    }
}
