package episweep.epidemics.point;

import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * The tolerance bounds the error of one step, not that of a run. Where the errors can add up, a run is made again a
 * hundred times more tightly, until two runs in a row agree on every value that is reported. Threads may share it.
 */
final class ToleranceCheck {
    private static final double TIGHTENING = 0.01;
    private static final double LOOSENING = 10;

    /** No run is tighter than 1e-14, where rounding takes over, unless the job itself nearly is. */
    private static final double TIGHTEST = 0.5e-14;

    /** Runs that still part at 1e-12 cannot agree at the last tightening, which costs more than all before it. */
    private static final double TIGHTEST_AFTER_PARTING = 0.5e-12;

    /** Three waves of a chaotic or pulsed run can magnify the steps' errors to 0.1%. Fewer stayed below that in every trial. */
    private static final int RISKY_WAVES = 3;

    /** With fewer, the error stayed below 0.3 of steps × tolerance × (waves + ½), so a product above this is a risk. */
    private static final double RISKY_SUM = 3e-3;

    private final Integrator integrator;
    private final Measurements measurements;
    private final double tolerance;

    /**
     * The tightest run that was made from a start.
     *
     * @param other a run at another tolerance that disagrees with it somewhere, or that failed
     */
    record CheckedRun(Solution solution, Optional<Solution> other) {}

    ToleranceCheck(Integrator integrator, Measurements measurements) {
        this.integrator = integrator;
        this.measurements = measurements;
        tolerance = measurements.problem.relativeTolerance();
    }

    List<CheckedRun> solve(List<Start> starts) {
        List<CheckedRun> runs = new ArrayList<>(starts.size());
        List<Integer> open = new ArrayList<>();
        for (Solution solution : integrator.solve(starts)) {
            if (isAtRisk(solution)) {
                open.add(runs.size());
            }
            runs.add(new CheckedRun(solution, Optional.empty()));
        }
        for (double factor = TIGHTENING; !open.isEmpty(); factor *= TIGHTENING) {
            Iterator<Solution> tighter = integrator
                    .solve(open.stream().map(starts::get).toList(), factor)
                    .iterator();
            List<Integer> stillOpen = new ArrayList<>();
            for (int k : open) {
                CheckedRun before = runs.get(k);
                Solution next = tighter.next();
                if (next.failure().isPresent()) {
                    runs.set(
                            k,
                            before.other.isPresent()
                                    ? before
                                    : withoutTighterRun(before.solution, next, starts.get(k)));
                    continue;
                }
                RunComparison comparison = new RunComparison(measurements, starts.get(k), next, before.solution);
                runs.set(
                        k, new CheckedRun(next, comparison.agrees() ? Optional.empty() : Optional.of(before.solution)));
                if (!comparison.agrees()
                        && TIGHTENING * factor * tolerance > (comparison.parted ? TIGHTEST_AFTER_PARTING : TIGHTEST)) {
                    stillOpen.add(k);
                }
            }
            open = stillOpen;
        }
        return runs;
    }

    /** Rounding can stop a tight run at a very sharp bend. A looser run that agrees is then the next best witness. */
    private CheckedRun withoutTighterRun(Solution run, Solution failed, Start start) {
        boolean confirmed = failed.failure().filter(Failure::isStuck).isPresent()
                && new RunComparison(
                                measurements,
                                start,
                                run,
                                integrator.solve(List.of(start), LOOSENING).get(0))
                        .agrees();
        return new CheckedRun(run, confirmed ? Optional.empty() : Optional.of(failed));
    }

    private boolean isAtRisk(Solution run) {
        double summedError = run.steps() * tolerance * (run.waves() + 0.5);
        return run.failure().isEmpty()
                && (run.waves() >= RISKY_WAVES || summedError > RISKY_SUM || measurements.isDelicate(run));
    }
}
