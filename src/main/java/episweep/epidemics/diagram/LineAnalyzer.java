package episweep.epidemics.diagram;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.ModelFamily;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.cycle.CycleBranches;
import episweep.epidemics.cycle.CycleLine;
import episweep.epidemics.cycle.CycleModels;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.LongRunAnalyzer;
import episweep.epidemics.longrun.late.LateModels;
import episweep.input.design.GridAxis;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.numerics.compile.Lazy;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the special points and the branches of any model along one of its varied names. Threads may share it. */
public final class LineAnalyzer {
    public final GridAxis axis;

    /** The place of the continued name among the varied ones. */
    public final int along;

    private final Experiment experiment;
    private final Parameterization parameterization;

    /** Empty for a model that changes with time. */
    private final Optional<ModelFamily> steady;

    private final boolean hasDelays;
    private final Lazy<LongRunAnalyzer> longRun;
    private final Lazy<CycleModels> cycles;

    /** The experiment's model must have infected. Its cycles are followed if the experiment seeks them. */
    public LineAnalyzer(Experiment experiment, GridAxis axis) {
        this.experiment = experiment;
        this.axis = axis;
        List<String> varied = experiment.varied();
        along = varied.indexOf(axis.name());
        parameterization = new Parameterization(experiment.model(), varied);
        Epidemic epidemic = Epidemic.of(experiment.model(), varied);
        hasDelays = epidemic.hasDelays();
        steady = LateModels.changesWithTime(epidemic)
                ? Optional.empty()
                : Optional.of(new ModelFamily(epidemic, varied, axis));
        longRun = new Lazy<>(() -> new LongRunAnalyzer(
                new LateModels(epidemic.model, varied, experiment.time()), Experiment.Tolerance.DEFAULT.relative(), 1));
        cycles = new Lazy<>(() -> new CycleModels(longRun.get().models));
    }

    /** Throws an {@link InputException} if a model has nothing to follow. */
    public static void check(Model model, Location where) {
        if (model.infection().infected().isEmpty()) {
            throw new InputException(
                    where,
                    "the model has no equilibria to follow, because it lists no infected",
                    "add infected: [...] to it");
        }
    }

    /** For one thread: the special points of the grid line through given values of the varied names, by ascending value. */
    public Function<double[], List<SpecialPoint>> specialPointFinder() {
        Function<double[], List<SpecialPoint>> equilibria = equilibriumPointFinder();
        return !experiment.cycles()
                ? equilibria
                : values -> {
                    List<SpecialPoint> points = equilibria.apply(values);
                    return merged(points, cyclePoints(values, cycleBranches(values, points)));
                };
    }

    /** The same without the points of the cycles, which cost far more. */
    public Function<double[], List<SpecialPoint>> equilibriumPointFinder() {
        return steady.map(ModelFamily::specialPointFinder)
                .orElse(values -> lateLine(values).points());
    }

    /** The diagram of a grid line, with the extents on its cycles of some sums of compartments. */
    public LineDiagram diagram(double[] values, List<List<String>> sums) {
        BifurcationDiagram equilibria = steady.map(family -> BifurcationDiagram.of(family, values))
                .orElseGet(() -> {
                    LateLine line = lateLine(values);
                    return new BifurcationDiagram(
                            axis.name(), experiment.model().compartmentNames(), line.branches(), line.points());
                });
        List<CycleBranches> parts = cycleBranches(values, equilibria.points());
        return new LineDiagram(
                equilibria,
                steady.isEmpty() && lateLine(values).isForced(),
                parts.stream().flatMap(part -> part.drawn(sums).stream()).toList(),
                cyclePoints(values, parts));
    }

    /** The orbit diagram of a grid line on which the model is forced. */
    public List<CycleLine.Strobe> strobes(double[] values) {
        return cycleLine(values).strobes();
    }

    static List<SpecialPoint> merged(List<SpecialPoint> some, List<SpecialPoint> others) {
        return Stream.concat(some.stream(), others.stream())
                .sorted(Comparator.comparingDouble(SpecialPoint::value))
                .toList();
    }

    /** Shooting with a history takes seconds for one cycle, and a branch needs hundreds, so delays have no branches. */
    private List<CycleBranches> cycleBranches(double[] values, List<SpecialPoint> equilibria) {
        return experiment.cycles() && !hasDelays ? cycleLine(values).follow(equilibria) : List.of();
    }

    private List<SpecialPoint> cyclePoints(double[] values, List<CycleBranches> parts) {
        if (experiment.cycles() && hasDelays) {
            return List.of(SpecialPoint.gap(
                    axis.lowest(),
                    "the cycles of a model with delays are not followed along a range, only solved for at each run"));
        }
        DoubleFunction<ParameterPoint> points = pointsOn(values);
        return parts.stream()
                .flatMap(part -> part.points().stream())
                .map(point -> point.kind() == BifurcationKind.UNRESOLVED
                        ? point
                        : point.withR0(longRun.get()
                                .analyse(List.of(points.apply(point.value())))
                                .get(0)
                                .r0()))
                .toList();
    }

    private LateLine lateLine(double[] values) {
        return new LateLine(longRun.get(), axis, pointsOn(values));
    }

    private CycleLine cycleLine(double[] values) {
        return new CycleLine(cycles.get(), axis, pointsOn(values));
    }

    private DoubleFunction<ParameterPoint> pointsOn(double[] values) {
        double[] line = values.clone();
        return value -> {
            line[along] = value;
            return parameterization.at(line);
        };
    }
}
