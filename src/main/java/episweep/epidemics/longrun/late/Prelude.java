package episweep.epidemics.longrun.late;

import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import episweep.numerics.shooting.TimeWindow;
import java.util.List;
import java.util.Optional;

/** Runs a model as it is written through its changes, to learn what they leave behind. Threads may share it. */
final class Prelude {
    /** What is left behind goes into an R0, so it is found far more closely than a run is. */
    static final double TOLERANCE = 1e-10;

    private static final double ABSOLUTE_TOLERANCE_FACTOR = 1e-4;

    /** Whether the uninfected, left to themselves, feel any of the changes. */
    final boolean movesUninfected;

    private final Lazy<Integrator> whole;
    private final Lazy<Integrator> withoutInfection;
    private final Lazy<Integrator> timetable;

    /** The state and the parameters at the end, the latter as a {@link ParameterPoint} has them. */
    @SuppressWarnings("ArrayRecordComponent") // Ends are never compared.
    record End(double[] state, double[] parameters) {}

    Prelude(WrittenOutModel written, Epidemic epidemic) {
        Model model = written.model;
        OdeFormulation formulation =
                new OdeFormulation(Experiment.of(model, model.parameterNames()), Optional.of(epidemic));
        Observables observed =
                new Observables(model.state(), formulation.parameters, List.of(), List.of(), List.of(), List.of(), 0);
        Problem problem = formulation.problem(epidemic.regrowthSums(), observed, 1, TOLERANCE);
        Problem healthy = NoInfection.of(problem, epidemic);
        List<Expr> felt = healthy.variables().stream()
                .filter(variable -> written.needed.contains(variable.symbol().name()))
                .map(Problem.Variable::rate)
                .toList();
        movesUninfected = !Expr.containing(felt, node -> node.op() == Op.TIME || written.targets.contains(node))
                        .isEmpty()
                || NoInfection.setsCompartments(healthy);
        whole = compile(problem);
        withoutInfection = compile(healthy);
        timetable = compile(problem.with(
                problem.variables().stream()
                        .map(variable -> new Problem.Variable(variable.symbol(), Expr.ZERO))
                        .toList(),
                problem.parameters(),
                problem.events().stream()
                        .map(event -> NoInfection.setting(event, written.targets::contains))
                        .filter(event -> !event.targets().isEmpty())
                        .toList()));
    }

    /** The run itself. Each of these throws {@link Undecided} if it fails. */
    End whole(ParameterPoint point, double end, double toleranceFactor) {
        return run(whole, point.parameters(), point.initial(), end, toleranceFactor);
    }

    /** A run from a state without infection, into which no case is brought. */
    End withoutInfection(ParameterPoint point, double[] start, double end) {
        return run(withoutInfection, point.parameters(), start, end, 1);
    }

    /** Only the events that set parameters, for a model in which the compartments steer none of them. */
    End timetable(ParameterPoint point, double end) {
        return run(timetable, point.parameters(), point.initial(), end, 1);
    }

    private static Lazy<Integrator> compile(Problem problem) {
        return new Lazy<>(() -> Integrators.of(TimeWindow.fromZero(problem), 1));
    }

    private static End run(
            Lazy<Integrator> integrator, double[] parameters, double[] start, double end, double toleranceFactor) {
        double[] all = TimeWindow.parameters(parameters, 0, end);
        int tolerance = parameters.length - 1;
        all[tolerance] *= ABSOLUTE_TOLERANCE_FACTOR;
        Solution run = integrator
                .get()
                .solve(List.of(new Start(all, start)), toleranceFactor)
                .get(0);
        if (run.failure().isPresent() || !Double.isNaN(run.underflowTime())) {
            throw new Undecided(
                    "the model could not be followed to its last change, at about t = " + Numbers.brief(end));
        }
        double[] after = run.last().readings();
        after[tolerance] = parameters[tolerance];
        return new End(run.state(), after);
    }
}
