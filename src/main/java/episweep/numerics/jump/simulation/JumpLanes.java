package episweep.numerics.jump.simulation;

import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.random.SplitMix;
import episweep.numerics.random.Ziggurat;
import java.util.List;

/** The memory of one thread's lanes, and the passage of runs into it and out of it. */
final class JumpLanes {
    final int count;

    private final LaneJump step;
    private final double[] memory;
    private final double[] fixed;

    JumpLanes(LaneJump step) {
        this.step = step;
        count = step.layout.kernel().lanes();
        memory = step.layout.allocate();
        fixed = new double[step.fixed.size()];
    }

    void load(int lane, JumpRun run) {
        memory[step.time.offset() + lane] = run.time;
        memory[step.horizon.offset() + lane] = Math.min(run.horizon(), run.recorder.nextSample());
        step.fixed.evaluate(run.time, run.values, CompiledJumps.NONE, fixed);
        write(fixed, step.fixedRows, lane);
        write(run.values, step.counts, lane);
        write(run.recorder.peaks, step.peaks, lane);
        write(run.recorder.peakTimes, step.peakTimes, lane);
        write(run.recorder.tallies, step.tallies, lane);
    }

    /** Gives a lane the random numbers of its run's next batch of steps. */
    void supply(int lane, JumpRun run) {
        int first = step.variates.offset() + lane;
        for (int edges = fill(memory, first, count, run.stepKey, run.steps); edges != 0; edges &= edges - 1) {
            int k = Integer.numberOfTrailingZeros(edges);
            memory[first + 2 * count * k] = Ziggurat.exponential(SplitMix.bits(run.stepKey, run.steps + k));
        }
        memory[step.taken.offset() + lane] = 0;
    }

    /** Returns a bit for each step whose waiting time is yet to be found. Half of all the time is spent here. */
    private static int fill(double[] cells, int first, int lanes, long key, long counter) {
        SplitMix random = new SplitMix(key, counter);
        int edges = 0;
        int at = first;
        for (int k = 0; k < LaneJump.BATCH; k++) {
            long bits = random.nextBits();
            double wait = Ziggurat.beneath(bits);
            if (wait < 0) {
                edges |= 1 << k;
            }
            cells[at] = wait;
            cells[at + lanes] = SplitMix.companion(bits);
            at += 2 * lanes;
        }
        return edges;
    }

    /** Takes a batch of steps in every lane that has not halted. */
    void advance() {
        step.batch.run(memory);
    }

    /** How many steps a lane took in the last batch. It has halted if they are fewer than a batch. */
    int taken(int lane) {
        return (int) memory[step.taken.offset() + lane];
    }

    /** Hands a run back, to be {@linkplain JumpRun#settle settled}, and halts its lane. */
    void unload(int lane, JumpRun run) {
        run.time = memory[step.time.offset() + lane];
        memory[step.horizon.offset() + lane] = LaneJump.HALTED;
        read(run.values, step.counts, lane);
        read(run.recorder.peaks, step.peaks, lane);
        read(run.recorder.peakTimes, step.peakTimes, lane);
        read(run.recorder.tallies, step.tallies, lane);
    }

    private void write(double[] values, List<Row> rows, int lane) {
        for (int k = 0; k < rows.size(); k++) {
            memory[rows.get(k).offset() + lane] = values[k];
        }
    }

    private void read(double[] values, List<Row> rows, int lane) {
        for (int k = 0; k < rows.size(); k++) {
            values[k] = memory[rows.get(k).offset() + lane];
        }
    }
}
