package episweep.numerics.integrate.lanes;

import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.run.RunState;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The numbered runs of a block, waiting for a lane. A run is made only when its turn comes, and is dropped for its
 * solution when it ends, so the few that exist stay in the processor's cache. For one thread.
 */
final class RunQueue {
    private final IntFunction<RunState> maker;
    private final @Nullable RunState[] runs;
    private final Solution[] solutions;
    private final Queue<Integer> putBack = new ArrayDeque<>();
    private boolean secondRound;
    private int made;

    RunQueue(int size, IntFunction<RunState> maker) {
        this.maker = maker;
        runs = new RunState[size];
        solutions = new Solution[size];
    }

    /** The number of a run that has begun and is not over, or −1 if none is waiting. */
    int next() {
        while (made < runs.length) {
            int number = made++;
            runs[number] = maker.apply(number);
            if (run(number).begin()) {
                return number;
            }
            finish(number);
        }
        return secondRound && !putBack.isEmpty() ? putBack.remove() : -1;
    }

    RunState run(int number) {
        return Objects.requireNonNull(runs[number]);
    }

    void finish(int number) {
        solutions[number] = run(number).solution();
        runs[number] = null;
    }

    /** Keeps a run for after {@link #startOver}. */
    void putBack(int number) {
        putBack.add(number);
    }

    /** Lets the runs that were put back wait again, and returns how many there are. */
    int startOver() {
        secondRound = true;
        return putBack.size();
    }

    /** Once every run is finished. */
    List<Solution> solutions() {
        return List.of(solutions);
    }
}
