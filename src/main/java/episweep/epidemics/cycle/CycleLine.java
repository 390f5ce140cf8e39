package episweep.epidemics.cycle;

import episweep.epidemics.bifurcation.SearchGrid;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import episweep.input.design.GridAxis;
import episweep.input.expression.Op;
import episweep.numerics.continuation.Subrange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A model along one line of the grid, as the study of its cycles needs it. One thread uses it. */
public final class CycleLine {
    /** A line keeps one form for its delays: the second of those that a run may try. */
    private static final int RUNG_WITH_DELAYS = 1;

    /** In a linear range, values below this share of it are measured as if they had that size. */
    private static final double NEAR_ZERO = 0.05;

    /** Within this share of the range from where the equations change their form, they are too near singular. */
    private static final double BESIDE_CUT = 1e-4;

    /** The orbit diagram has this many values, and at each leaves out this many legs of the run before it takes returns. */
    private static final int ORBIT_VALUES = 240;

    private static final int LEGS_TO_SETTLE = 16;

    private static final int ORBIT_RETURNS = 48;

    /** A run that repeats itself this closely has settled, as far as a figure can show. */
    private static final double SAME_DOT = 1e-3;

    /** The tolerance factor of those runs. */
    private static final double FOR_FIGURE = 1000;

    final GridAxis axis;

    private final CycleModels models;
    private final LatePointFinder late;
    private final CycleFinder runs;
    private final DoubleFunction<ParameterPoint> points;

    /** What must stay the same for a cycle to be followed from one value to the next; or why there can be none. */
    record Kind(Optional<CycleEquations> equations, int totals, String obstacle) {}

    /** The states of a forced run, a period apart, once it has settled. */
    public record Strobe(double value, List<double[]> states) {}

    /** @param points gives the point at each value of the continued name */
    public CycleLine(CycleModels models, GridAxis axis, DoubleFunction<ParameterPoint> points) {
        this.models = models;
        this.axis = axis;
        this.points = points;
        late = new LatePointFinder(models.late);
        runs = new CycleFinder(models, 1);
    }

    /**
     * Follows the cycles over each part of the range.
     *
     * @param equilibria the special points of the line's equilibria, whose Hopf points start branches
     */
    public List<CycleBranches> follow(List<SpecialPoint> equilibria) {
        return Subrange.of(SearchGrid.survey(axis), this::kind, value -> BESIDE_CUT * span(value)).stream()
                .map(part -> new CycleBranches(this, part, equilibria))
                .toList();
    }

    /**
     * The orbit diagram, at those values at which the model is forced and its infection lasts. Each run goes on from
     * where the one before ended, which keeps to one attractor for as long as it exists.
     */
    public List<Strobe> strobes() {
        List<Strobe> strobes = new ArrayList<>();
        Optional<RunReturns> last = Optional.empty();
        for (double value : SearchGrid.evenly(axis, ORBIT_VALUES)) {
            last = settled(value, last.map(run -> run.back(0)));
            last.ifPresent(run -> strobes.add(new Strobe(
                    value,
                    IntStream.range(0, run.repetition(SAME_DOT).orElse(ORBIT_RETURNS))
                            .mapToObj(steps -> run.back(steps).state())
                            .toList())));
        }
        return strobes;
    }

    /** Empty if the equations are not of this kind at this value. */
    Optional<Flow> flow(double value, Kind kind) {
        try {
            return Optional.of(flow(value)).filter(flow -> kind(flow).equals(kind));
        } catch (Undecided obstacle) {
            return Optional.empty();
        }
    }

    /** The orbit that the run approaches at a value, at the phase of the line's flow there or at its peak. */
    Optional<Orbit> approached(double value, Kind kind) {
        try {
            Flow flow = flow(value);
            Orbit orbit =
                    runs.approached(points.apply(value), flow.equations().delayed.length > 0 ? RUNG_WITH_DELAYS : 0);
            double lead =
                    flow.isForced() ? Op.MOD.apply(flow.phase() - orbit.flow().phase(), flow.forcing(), 0) : 0;
            return Optional.of(orbit)
                    .filter(found -> kind(found.flow()).equals(kind))
                    .map(found -> flow.isForced() ? found.later(lead) : found.fromPeak())
                    .map(found -> new Orbit(flow, found.state(), found.period(), found.multiplier()));
        } catch (Undecided none) {
            return Optional.empty();
        }
    }

    /** The range, or on a logarithmic line the value itself. */
    double span(double value) {
        return axis.isLog() ? value : axis.highest() - axis.lowest();
    }

    /** The change in the continued name that counts as large at a value. */
    double weight(double value) {
        return Math.abs(value) + NEAR_ZERO * span(value);
    }

    private Flow flow(double value) {
        ParameterPoint point = allowed(value);
        return models.flow(
                late, late.forThreshold(point), point.initial(), CycleFinder.historyPoints(RUNG_WITH_DELAYS));
    }

    private ParameterPoint allowed(double value) {
        ParameterPoint point = points.apply(value);
        if (!point.fault().isEmpty()) {
            throw new Undecided("the model does not allow these values");
        }
        return point;
    }

    private Kind kind(double value) {
        try {
            return kind(flow(value));
        } catch (Undecided obstacle) {
            return new Kind(Optional.empty(), 0, obstacle.reason());
        }
    }

    private static Kind kind(Flow flow) {
        return new Kind(Optional.of(flow.equations()), flow.totals().size(), "");
    }

    private Optional<RunReturns> settled(double value, Optional<RunReturns.Return> before) {
        try {
            ParameterPoint point = allowed(value);
            Flow flow =
                    models.flow(late, late.forRun(point, FOR_FIGURE), point.initial(), CycleFinder.historyPoints(0));
            if (!flow.isForced()) {
                return Optional.empty();
            }
            Flow resumed = before.filter(end -> end.flow().equations().equals(flow.equations()))
                    .map(end -> flow.from(end.state()))
                    .orElse(flow);
            RunReturns run = new RunReturns(resumed.withTolerance(FOR_FIGURE), List.of());
            while (run.count < LEGS_TO_SETTLE * CycleEquations.RETURNS_IN_LEG + ORBIT_RETURNS
                    && run.repetition(SAME_DOT).isEmpty()) {
                run.advance();
            }
            return Optional.of(run);
        } catch (Undecided none) {
            return Optional.empty();
        }
    }
}
