package episweep.epidemics.longrun;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.DiseaseFreeSolver;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.late.LateModel;
import episweep.epidemics.longrun.late.LateModels;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.Regime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Gives the {@link LongRunVerdict} at each point of a model that changes with time. Threads may share it. */
public final class LongRunAnalyzer {
    /** A periodic R0 is found this much more closely than a run's steps are. */
    private static final double BEYOND_RUN = 0.4;

    /** The tolerance of a job with the default one, or a looser. From half of it down, a rough search saves nothing. */
    private static final double LOOSEST = 4e-7;

    /** The tightest tolerance, for a point whose R0 is too close to 1 for the usual one. */
    private static final double TIGHTEST = 1e-12;

    /** An R0 within this many tolerances of 1 may lie on either side. */
    private static final double DOUBT = 1000;

    /** Even at the tightest tolerance, an R0 this close to 1 may be 1. */
    private static final double AT_THRESHOLD = 3e-10;

    /** Beside other compartments of 1. */
    private static final double FEW = 1e-12;

    public final LateModels models;

    private final double tolerance;
    private final long expectedPoints;
    private final Map<LateModel, PeriodicReproduction> periodic = new ConcurrentHashMap<>();

    /**
     * Compiles nothing until a point needs it.
     *
     * @param tolerance the relative one of the runs
     * @param expectedPoints about how many will be analysed, which changes only the speed
     */
    public LongRunAnalyzer(LateModels models, double tolerance, long expectedPoints) {
        this.models = models;
        this.tolerance = Math.max(TIGHTEST, Math.min(LOOSEST, BEYOND_RUN * tolerance));
        this.expectedPoints = expectedPoints;
    }

    /** The verdict at each point. None depends on another. */
    public List<LongRunVerdict> analyse(List<ParameterPoint> points) {
        LatePointFinder finder = new LatePointFinder(models);
        List<Supplier<LongRunVerdict>> verdicts = new ArrayList<>(points.size());
        Map<LateModel, List<PeriodicPoint>> groups = new LinkedHashMap<>();
        for (ParameterPoint point : points) {
            try {
                LatePoint late = finder.forThreshold(point);
                if (late.isPeriodic()) {
                    ModelAtPoint structure = finder.structure(late);
                    PeriodicPoint pending = prepare(finder, late, structure);
                    Optional<Regime> above = regimeAboveThreshold(structure, late);
                    groups.computeIfAbsent(late.model(), unused -> new ArrayList<>())
                            .add(pending);
                    verdicts.add(() -> verdict(pending, above));
                } else {
                    LongRunVerdict verdict =
                            verdict(finder.analyzer(late.model()).analyse(late.parameters(), late.state()));
                    verdicts.add(() -> verdict);
                }
            } catch (Undecided cause) {
                verdicts.add(() -> LongRunVerdict.none(cause));
            }
        }
        groups.forEach(this::solve);
        return verdicts.stream().map(Supplier::get).toList();
    }

    /** The R0 of one periodic point, as closely as it can be found, and its disease-free state if that is at rest. */
    public Threshold threshold(LatePointFinder finder, LatePoint late) {
        PeriodicPoint point = prepare(finder, late, finder.structure(late));
        PeriodicReproduction reproduction = reproduction(late.model());
        reproduction.findStates(List.of(point));
        reproduction.solve(List.of(point), 10 * TIGHTEST / TraceEquations.TOLERANCE);
        if (!point.fault.isEmpty()) {
            throw new Undecided(point.fault);
        }
        List<Double> state = IntStream.range(0, point.state.length)
                .mapToObj(i -> reproduction.orbit.isForced
                                && !late.model().epidemic().infected.get(i)
                        ? Double.NaN
                        : point.state[i])
                .toList();
        return new Threshold(point.r0, point.growth / late.period(), state);
    }

    /**
     * How a periodic model's disease-free state stands.
     *
     * @param growth the Floquet exponent of a trace of infection
     * @param state NaN for the compartments that change over a period
     */
    public record Threshold(double r0, double growth, List<Double> state) {}

    private PeriodicReproduction reproduction(LateModel model) {
        return periodic.computeIfAbsent(model, unused -> new PeriodicReproduction(model, expectedPoints));
    }

    /** With each wave near its mean, the analysis of constant rates gives the state of the uninfected, or a start for it. */
    private PeriodicPoint prepare(LatePointFinder finder, LatePoint late, ModelAtPoint model) {
        PeriodicReproduction reproduction = reproduction(late.model());
        if (!model.structure.importing.isEmpty() || reproduction.importsCases(late)) {
            throw new Undecided("cases keep being imported, so there is no disease-free state");
        }
        PeriodicPoint point = new PeriodicPoint(late, model);
        PointAnalysis mean = finder.analyzer(late.model()).withoutInfection(late.parameters(), late.state());
        point.r0 = mean.r0();
        if (reproduction.orbit.isForced) {
            point.state = model.dynamics.diseaseFree.size() > 0
                    ? model.dynamics.diseaseFree.evaluate(0, late.state(), late.parameters())
                    : new DiseaseFreeSolver(model).start();
        } else {
            point.state = mean.diseaseFree()
                    .orElseThrow(() -> new Undecided("without infection the population does not settle"))
                    .state();
            point.populationGrowth = model.isInShares() ? model.populationGrowth(point.state) * late.period() : 0;
        }
        return point;
    }

    private void solve(LateModel model, List<PeriodicPoint> points) {
        PeriodicReproduction reproduction = reproduction(model);
        reproduction.findStates(points);
        if (tolerance > LOOSEST / 2) {
            reproduction.solveQuickly(points, tolerance / TraceEquations.TOLERANCE);
        } else {
            reproduction.solve(points, tolerance / TraceEquations.TOLERANCE);
        }
        reproduction.solve(
                points.stream()
                        .filter(point -> Math.abs(point.r0 - 1) < DOUBT * tolerance)
                        .toList(),
                TIGHTEST / TraceEquations.TOLERANCE);
    }

    private static LongRunVerdict verdict(PointAnalysis analysis) {
        return new LongRunVerdict(
                analysis.r0(),
                Optional.of(analysis.regime()).filter(regime -> regime != Regime.UNKNOWN),
                analysis.note().isEmpty() ? "" : "after the last change, " + analysis.note());
    }

    /** The witness to R0 is the Floquet exponent of the model as it is, which must have the sign of R0 − 1. */
    private static LongRunVerdict verdict(PeriodicPoint point, Optional<Regime> above) {
        if (!point.fault.isEmpty()) {
            return LongRunVerdict.none(new Undecided(point.fault));
        } else if (Math.abs(point.r0 - 1) <= AT_THRESHOLD) {
            return new LongRunVerdict(point.r0, Optional.of(Regime.THRESHOLD), "");
        } else if (point.r0 > 1 != point.growth > 0) {
            return LongRunVerdict.none(
                    new Undecided("the growth of the infected does not rise with the new infections"));
        } else if (point.growth > 0 != point.growth > point.populationGrowth) {
            return new LongRunVerdict(
                    point.r0,
                    Optional.empty(),
                    "no long-run regime: the population " + (point.populationGrowth > 0 ? "grows" : "shrinks")
                            + " faster than the infected do, so their number and their share go opposite ways");
        } else if (point.r0 < 1) {
            return new LongRunVerdict(point.r0, Optional.of(Regime.DISEASE_FREE), "");
        }
        String doubt = "no long-run regime: the disease must burn out, and whether hosts remain is not known";
        return new LongRunVerdict(point.r0, above, above.isEmpty() ? doubt : "");
    }

    /** A disease that spreads is endemic, unless neither the flows nor the pulses make anybody susceptible anew. */
    private static Optional<Regime> regimeAboveThreshold(ModelAtPoint model, LatePoint late) {
        FlowStructure structure = model.structure;
        if (!structure.strains.isEmpty() || renewsSusceptibles(late)) {
            return Optional.of(Regime.ENDEMIC);
        }
        return structure.isDensityDependent || structure.populations.mayDieOut().isEmpty()
                ? Optional.of(Regime.OUTBREAK)
                : Optional.empty();
    }

    /** Whether a pulse adds to susceptibles who have all but run out. */
    private static boolean renewsSusceptibles(LatePoint late) {
        Epidemic epidemic = late.model().epidemic();
        List<String> parameters = epidemic.model.parameterNames();
        List<String> susceptibles =
                epidemic.susceptibles.stream().mapToObj(epidemic::name).toList();
        ToDoubleFunction<String> values = name -> parameters.contains(name)
                ? late.parameters()[parameters.indexOf(name)]
                : susceptibles.contains(name) ? FEW : 1;
        return epidemic.model.events().stream()
                .flatMap(event -> event.set().stream())
                .anyMatch(
                        set -> susceptibles.contains(set.name()) && set.value().evaluate(late.phase(), values) > FEW);
    }
}
