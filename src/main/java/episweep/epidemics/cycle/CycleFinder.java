package episweep.epidemics.cycle;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import java.util.List;
import java.util.Optional;

/**
 * Finds the cycle that a run approaches. Which one that is can hang on the errors of the steps, so the run is made again
 * more exactly, and two in a row must agree. One thread uses it.
 */
public final class CycleFinder {
    /** The equations' own tolerance, 1e-10, is that of a job at this one. A tighter job's is tightened alike. */
    private static final double ORDINARY_TOLERANCE = 1e-7;

    /** The least tolerance factor, below which rounding stalls the steps. */
    private static final double TIGHTEST = 1e-3;

    /** The tolerance factors of the runs, and the history points that go with them where there are delays. */
    private static final double[] RUN_TOLERANCES = {100, 1, 0.01, 0.01};

    private static final int[] HISTORY_POINTS = {16, 22, 30, 40};

    /** Two solutions are one cycle if they agree this closely. With delays, the finer is far more exact than that. */
    private static final double SAME = 1e-5;

    /** A multiplier is a derivative, and less exact. */
    private static final double SAME_MULTIPLIER = 1e-4;

    private final CycleModels models;
    private final LatePointFinder finder;
    private final double exactness;

    /** @param tolerance the relative one of the job */
    public CycleFinder(CycleModels models, double tolerance) {
        this.models = models;
        finder = new LatePointFinder(models.late);
        exactness = Math.max(TIGHTEST, Math.min(1, tolerance / ORDINARY_TOLERANCE));
    }

    public CycleVerdict verdict(ParameterPoint point) {
        try {
            Orbit orbit = approached(point, 0);
            Cycle before = orbit.cycle();
            boolean delays = orbit.flow().equations().delayed.length > 0;
            for (int rung = 1; rung < RUN_TOLERANCES.length - (delays ? 0 : 1); rung++) {
                Cycle cycle = approached(point, rung).cycle();
                if (cycle.isLike(before, SAME)
                        && Math.abs(cycle.multiplier() - before.multiplier()) < SAME_MULTIPLIER) {
                    return new CycleVerdict(Optional.of(cycle), remark(orbit, cycle));
                }
                before = cycle;
            }
            throw new Undecided(
                    delays
                            ? "the waves are too sharp, beside the delay, to be solved for"
                            : "which of several the run approaches changes with the tolerance");
        } catch (Undecided cause) {
            return new CycleVerdict(Optional.empty(), "no cycle: " + cause.reason());
        }
    }

    static int historyPoints(int rung) {
        return HISTORY_POINTS[rung];
    }

    /** By one run, without a witness. Throws {@link Undecided} if there is none. */
    Orbit approached(ParameterPoint point, int rung) {
        LatePoint late = finder.forRun(point, RUN_TOLERANCES[rung]);
        Flow flow = models.flow(finder, late, point.initial(), HISTORY_POINTS[rung]);
        boolean delays = flow.equations().delayed.length > 0;
        Flow run = flow.withTolerance(RUN_TOLERANCES[delays ? 0 : rung]);
        return new Approach(run, stableStates(late), exactness, models.late.time).orbit();
    }

    private List<double[]> stableStates(LatePoint late) {
        return late.isPeriodic()
                ? List.of()
                : finder.analyzer(late.model()).analyse(late.parameters(), late.state()).endemic().stream()
                        .filter(Equilibrium::isStable)
                        .map(Equilibrium::state)
                        .toList();
    }

    private static String remark(Orbit orbit, Cycle cycle) {
        if (Double.isNaN(cycle.high())) {
            return "the cycle has no extremes, because some of the counted infected only accumulate";
        }
        return orbit.flow().equations().form.hosts().isEmpty()
                ? ""
                : "the cycle is of shares, scaled to the initial total";
    }
}
