package episweep.numerics.integrate.lanes;

import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.lanes.LaneStep.UnknownRows;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.run.RunState.Next;
import episweep.numerics.integrate.step.DormandPrince;
import episweep.numerics.integrate.step.StepController;
import episweep.numerics.integrate.step.SteppingLoop;
import episweep.numerics.integrate.step.Stiffness;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run in every lane, each with its own time and step, and refills a lane as soon as its run is over. No lane
 * reads another, so a run's result does not depend on its neighbours. For one thread.
 */
final class Lanes {
    private final LaneStep rows;
    private final int width;
    private final double[] cells;
    private final Iterator<RunState> waiting;
    private final @Nullable RunState[] runs;
    private final DenseOutput step;
    private final double[] invariants;
    private final double[] noFlags;

    Lanes(LaneStep rows, List<RunState> all) {
        this.rows = rows;
        width = rows.memory.kernel().lanes();
        cells = rows.memory.allocate();
        waiting = all.iterator();
        runs = new RunState[width];
        noFlags = new double[width];
        step = new DenseOutput(rows.unknowns.length);
        invariants = new double[rows.invariants.size()];
    }

    /** Takes every run to its end. */
    void finish() {
        int busy = 0;
        for (int lane = 0; lane < width; lane++) {
            busy += refill(lane) ? 1 : 0;
        }
        while (busy > 0) {
            rows.attempt(cells);
            for (int lane = nextFlagged(0); lane < width; lane = nextFlagged(lane + 1)) {
                RunState run = runs[lane];
                if (run != null && !inspect(lane, run) && !refill(lane)) {
                    busy--;
                }
            }
        }
    }

    private int nextFlagged(int from) {
        int flags = rows.flagged.offset();
        int ahead = Arrays.mismatch(cells, flags + from, flags + width, noFlags, from, width);
        return ahead < 0 ? width : from + ahead;
    }

    private boolean refill(int lane) {
        while (waiting.hasNext()) {
            RunState run = waiting.next();
            if (run.begin()) {
                runs[lane] = run;
                set(rows.errorMemory, lane, StepController.FIRST_MEMORY);
                set(rows.nextStiffnessCheck, lane, Stiffness.STEPS_BETWEEN_CHECKS);
                for (int i = 0; i < rows.unknowns.length; i++) {
                    set(rows.unknowns[i].crest(), lane, run.state[i]);
                    set(rows.unknowns[i].troughs(), lane, 0);
                }
                load(lane, run);
                return true;
            }
        }
        // An idle lane computes NaN, which is as quick as any number; left to decay it would reach slow subnormals.
        runs[lane] = null;
        set(rows.nextStart, lane, Double.NaN);
        return false;
    }

    /** Brings a flagged lane's run up to date and lets it act. False if the run is over. */
    private boolean inspect(int lane, RunState run) {
        run.steps = (int) get(rows.steps, lane);
        run.stepSize = get(rows.stepSize, lane);
        readStep(lane, run);
        Next next = Next.CONTINUE;
        if (get(rows.accepted, lane) != 0) {
            next = run.advance(step);
        } else {
            run.time = step.start;
            System.arraycopy(step.from, 0, run.state, 0, run.state.length);
        }
        if (next == Next.DONE || !run.canContinue()) {
            return false;
        }
        if (run.steps >= get(rows.nextStiffnessCheck, lane)) {
            if (Stiffness.limitsSteps(run)) {
                SteppingLoop.finish(run, rows.norm, true, UnaryOperator.identity());
                return false;
            }
            set(rows.nextStiffnessCheck, lane, run.steps + Stiffness.STEPS_BETWEEN_CHECKS);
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
            for (int s = 0; s < DormandPrince.STAGES; s++) {
                dense += DormandPrince.DENSE[s] * cells[first + s * width];
            }
            step.fit(i, cells[first], cells[first + (DormandPrince.STAGES - 1) * width], dense);
        }
    }

    private void load(int lane, RunState run) {
        for (int i = 0; i < rows.unknowns.length; i++) {
            set(rows.unknowns[i].value(), lane, run.state[i]);
            set(rows.unknowns[i].firstSlope(), lane, run.slope[i]);
        }
        rows.invariants.evaluate(run.time, run.state, run.parameters, invariants);
        for (int k = 0; k < invariants.length; k++) {
            cells[rows.invariantOffsets[k] + lane] = invariants[k];
        }
        set(rows.accepted, lane, 0);
        set(rows.steps, lane, run.steps);
        set(rows.nextStart, lane, run.time);
        set(rows.stepSize, lane, run.stepSize);
        set(rows.stop, lane, run.stop);
        set(rows.maxStep, lane, run.maxStep);
        loadReasonsToFlag(lane, run);
    }

    private void loadReasonsToFlag(int lane, RunState run) {
        set(rows.nextInspection, lane, run.nextInspection());
        for (int k = 0; k < rows.peakThresholds.length; k++) {
            set(rows.peakThresholds[k], lane, run.peakThreshold(k));
        }
    }

    private double get(Row row, int lane) {
        return cells[row.offset() + lane];
    }

    private void set(Row row, int lane, double value) {
        cells[row.offset() + lane] = value;
    }
}
