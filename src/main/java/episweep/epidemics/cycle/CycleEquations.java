package episweep.epidemics.cycle;

import episweep.epidemics.dynamics.Shares;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.late.LateModel;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.solver.Integrators;
import episweep.numerics.shooting.CollocatedHistory;
import episweep.numerics.shooting.CommonGrowth;
import episweep.numerics.shooting.TimeWindow;
import episweep.numerics.shooting.VariationalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A late model's equations, compiled in each of the ways that the study of its cycles needs. Threads may share it. */
final class CycleEquations {
    /** A run is recorded in legs of this many periods of the forcing, or of about as many free waves. */
    static final int RETURNS_IN_LEG = 16;

    private static final int SAMPLES_IN_FREE_LEG = 1024;

    /**
     * What the equations depend on besides the parameters.
     *
     * @param live the compartments that do more than accumulate; the others are held still
     * @param hosts those whose shares are followed, if the population grows or shrinks without end
     * @param historyPoints for each delayed value; see {@link CollocatedHistory}
     * @param imports whether cases come in while nobody is infected
     */
    record Form(LateModel model, BitSet live, BitSet hosts, int historyPoints, boolean imports) {}

    final Form form;
    final Problem problem;
    final int compartments;

    /** The compartments, and then any history. */
    final int size;

    /** The live compartments and the history. */
    final int[] moving;

    /** The live infected. Their sum, the infection, tells where in a cycle a state is. */
    final int[] infected;

    final Formulas rates;

    /** The rate of change of the infection, and then its gradient. */
    final Formulas trend;

    /** The delayed values' lags. */
    final Formulas lags;

    /** For each delayed value, the compartment whose past it is. */
    final int[] delayed;

    /** For each event, the state after it. */
    final List<Formulas> jumps;

    /** Whether nothing switches with the state, so that the variational equations hold. */
    final boolean isSmooth;

    /** It has one sample, halfway. Where there are events, the readings of this one and the legs are the parameters. */
    final Lazy<Integrator> plain;

    final Lazy<Integrator> variational;
    final Lazy<Integrator> forcedLeg;
    final Lazy<Integrator> freeLeg;

    private final Map<List<List<String>>, Integrator> extremes = new ConcurrentHashMap<>();

    CycleEquations(Form form) {
        this.form = form;
        Epidemic epidemic = form.model.epidemic();
        Problem written = withRates(form.model.problem(), form);
        compartments = epidemic.size;
        problem = CollocatedHistory.of(written, form.historyPoints);
        List<Expr> state = problem.symbols();
        size = state.size();
        moving = IntStream.range(0, size)
                .filter(i -> i >= compartments || form.live.get(i))
                .toArray();
        infected = form.live.stream().filter(epidemic.infected::get).toArray();
        rates = compile(problem.rates());
        List<Expr> rise = List.of(
                Expr.sum(Arrays.stream(infected).mapToObj(problem.rates()::get).toList()));
        trend = compile(Problem.concat(rise, Derivatives.jacobian(rise, state)));
        List<Expr> past = written.delayedValues();
        lags = compile(past.stream().map(value -> value.arg(1)).toList());
        delayed = past.stream().mapToInt(value -> state.indexOf(value.arg(0))).toArray();
        jumps = problem.events().stream().map(this::jump).toList();
        List<Expr> formulas = new ArrayList<>(problem.rates());
        problem.events().forEach(event -> formulas.addAll(Problem.concat(event.values(), List.of(event.condition()))));
        isSmooth = new Discontinuities(state)
                        .stateSwitches(Discontinuities.withoutMod(formulas))
                        .isEmpty()
                && !hasFeedbackOnParameters();
        plain = sampled(2);
        forcedLeg = sampled(RETURNS_IN_LEG);
        freeLeg = sampled(SAMPLES_IN_FREE_LEG);
        variational = new Lazy<>(() -> integrator(VariationalEquations.addedTo(problem)));
    }

    /** The state in which the compartments have always had these values. */
    double[] withSteadyHistory(double[] values) {
        return IntStream.range(0, size)
                .mapToDouble(i -> values[i < compartments ? i : delayed[(i - compartments) / form.historyPoints]])
                .toArray();
    }

    /** Whether a variable matters however small it gets, as the infected do between two waves. */
    boolean regrows(int variable) {
        return !problem.variables().get(variable).errorScale().is(0);
    }

    boolean isSigned(int variable) {
        return problem.variables().get(variable).signed();
    }

    /** Whether any of these compartments only accumulates, and so has no extremes. */
    boolean accumulates(List<String> names) {
        List<String> all = form.model.epidemic().model.compartmentNames();
        return names.stream().anyMatch(name -> !form.live.get(all.indexOf(name)));
    }

    /** Its peaks are those of each sum of compartments, and of its negative, by turns. */
    Integrator extremes(List<List<String>> sums) {
        return extremes.computeIfAbsent(sums, unused -> {
            List<Expr> peaks = sums.stream()
                    .map(names -> Expr.sum(names.stream().map(Expr::symbol).toList()))
                    .flatMap(sum -> Stream.of(sum, sum.negated()))
                    .toList();
            return observing(new Observables(problem.symbols(), List.of(), peaks, List.of(), List.of(), List.of(), 0));
        });
    }

    private Lazy<Integrator> sampled(int parts) {
        List<Double> times = IntStream.rangeClosed(1, parts)
                .mapToObj(k -> (double) k / parts)
                .toList();
        List<Expr> readings = problem.events().isEmpty() ? List.of() : problem.parameters();
        return new Lazy<>(() ->
                observing(new Observables(problem.symbols(), readings, List.of(), List.of(), List.of(), times, 0)));
    }

    private Integrator observing(Observables observables) {
        return integrator(problem.observing(observables));
    }

    /** For the problem itself, or for one in which its variations follow. */
    private Integrator integrator(Problem extended) {
        List<Expr> symbols = extended.symbols();
        List<Expr> scaled = IntStream.range(0, symbols.size())
                .filter(i -> Arrays.binarySearch(infected, i % size) >= 0)
                .mapToObj(symbols::get)
                .toList();
        boolean asWritten = form.imports || delayed.length > 0 || scaled.isEmpty();
        return Integrators.of(
                TimeWindow.underWay(
                        asWritten ? extended : CommonGrowth.of(extended, scaled.subList(0, infected.length), scaled)),
                1);
    }

    private boolean hasFeedbackOnParameters() {
        List<Expr> state = problem.symbols();
        return problem.events().stream()
                .anyMatch(event -> IntStream.range(0, event.targets().size())
                        .anyMatch(k -> !state.contains(event.targets().get(k))
                                && event.values().get(k).contains(state::contains)));
    }

    private Formulas jump(Problem.Event event) {
        return compile(problem.symbols().stream()
                .map(x -> event.targets().contains(x)
                        ? event.values().get(event.targets().indexOf(x))
                        : x)
                .toList());
    }

    private Formulas compile(List<Expr> formulas) {
        return new Formulas(formulas, problem.symbols(), problem.parameters());
    }

    private static Problem withRates(Problem problem, Form form) {
        List<Expr> rates = Shares.rates(problem.rates(), problem.symbols(), form.hosts);
        List<Problem.Variable> variables = IntStream.range(0, rates.size())
                .mapToObj(i -> form.live.get(i)
                        ? problem.variables().get(i).withRate(rates.get(i))
                        : new Problem.Variable(problem.symbols().get(i), Expr.ZERO))
                .toList();
        return problem.with(variables, problem.parameters(), problem.events());
    }
}
