package episweep.numerics.jump.simulation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.jump.Jump;
import episweep.numerics.jump.JumpProblem;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A jump process as compiled formulas. All read one array of <i>values</i>: the counts, the parameters, the middle of the
 * present interval between stops, the ranges of the forcings, the parts of the rates that are fixed between stops, and last any
 * gauge. Threads may share it.
 */
final class CompiledJumps {
    static final double[] NONE = new double[0];

    final JumpProblem problem;
    final int counts;
    final int jumps;

    /** What stands for each of the values, and where their later parts begin. */
    final List<Expr> symbols;

    final int midpoint;
    final int firstRange;
    final int firstConstant;

    /** For each jump, the counts that it changes and by how much. */
    final int[][] changed;

    final int[][] amounts;

    /** The rates with every switch of time read at the midpoint, so that they are smooth between stops. */
    final List<Expr> smoothRates;

    final List<Expr> forcings;
    final boolean forcingsReadCounts;

    /** The ceiling of each rate and then the floor of each, as {@link RateBounds} gives them. */
    final List<Expr> boundFormulas;

    final Formulas bounds;
    final Lazy<Formulas> rates;
    final Formulas constants;

    final Events events;

    /** The switches of time in the rates and in the events' conditions. A run stops at each of their changes. */
    final List<Expr> switches;

    /** The parts of the events' conditions that only a jump can change. */
    final List<Expr> triggerFormulas;

    final Formulas triggers;

    private final Set<Expr> movingWithJumps;

    CompiledJumps(JumpProblem problem) {
        this.problem = problem;
        counts = problem.counts().size();
        jumps = problem.jumps().size();
        changed = new int[jumps][];
        amounts = new int[jumps][];
        for (int j = 0; j < jumps; j++) {
            List<Jump.Change> changes = problem.jumps().get(j).changes();
            changed[j] = changes.stream().mapToInt(Jump.Change::count).toArray();
            amounts[j] = changes.stream().mapToInt(Jump.Change::amount).toArray();
        }

        Discontinuities discontinuities = new Discontinuities(problem.counts());
        List<Expr> written = Discontinuities.withoutMod(problem.rates());
        smoothRates = discontinuities.frozen(written);
        RateBounds enclosure = new RateBounds(problem.jumps(), smoothRates, problem.counts());
        forcings = enclosure.forcings;
        forcingsReadCounts = enclosure.forcingsReadCounts();
        Set<Expr> moving = Set.copyOf(joined(problem.counts(), enclosure.rangeSymbols, List.of(Expr.TIME)));
        Hoisting hoisting = Hoisting.of(
                joined(enclosure.ceilings, enclosure.floors, smoothRates),
                moving::contains,
                k -> Expr.symbol("$constant" + k));

        List<Expr> given = joined(problem.counts(), problem.parameters(), List.of(Discontinuities.MIDPOINT));
        List<Expr> gauge = problem.recording().gauge().map(JumpProblem.Gauge::symbol).stream()
                .toList();
        symbols = joined(given, enclosure.rangeSymbols, joined(hoisting.symbols(), gauge, List.of()));
        movingWithJumps = Set.copyOf(joined(problem.counts(), gauge, List.of()));
        firstRange = given.size();
        midpoint = firstRange - 1;
        firstConstant = firstRange + enclosure.rangeSymbols.size();
        boundFormulas = hoisting.formulas().subList(0, 2 * jumps);
        bounds = compiled(boundFormulas);
        rates = new Lazy<>(() -> compiled(hoisting.formulas().subList(2 * jumps, 3 * jumps)));
        constants = compiled(hoisting.constants());

        // Between two jumps the counts are as fixed as parameters, and the events see them as such.
        Observables nothing = new Observables(List.of(), List.of());
        events = new Events(
                new Problem(List.of(), symbols, problem.events(), nothing, problem.end(), 0, Expr.ZERO), symbols);
        switches = Stream.concat(discontinuities.timeSwitches(written).stream(), events.switches.stream())
                .filter(node -> node.uses(Op.TIME))
                .distinct()
                .toList();
        triggerFormulas = Expr.postOrder(conditions(), node -> node.uses(Op.TIME)).stream()
                .filter(node -> !node.uses(Op.TIME) && readsCounts(node))
                .toList();
        triggers = compiled(triggerFormulas);
    }

    /** Changes the counts as so many firings of a jump do. */
    void apply(int jump, double firings, double[] values) {
        for (int k = 0; k < changed[jump].length; k++) {
            values[changed[jump][k]] += firings * amounts[jump][k];
        }
    }

    /** Whether a jump can happen forwards (1) or backwards (−1) and leave no count negative. */
    boolean isPossible(int jump, double direction, double[] values) {
        for (int k = 0; k < changed[jump].length; k++) {
            if (values[changed[jump][k]] + direction * amounts[jump][k] < 0) {
                return false;
            }
        }
        return true;
    }

    boolean setsParameter(int event) {
        return !problem.counts().containsAll(problem.events().get(event).targets());
    }

    /** The conditions of the events. */
    List<Expr> conditions() {
        return problem.events().stream().map(Problem.Event::condition).toList();
    }

    Formulas compiled(List<Expr> formulas) {
        return new Formulas(formulas, symbols, List.of());
    }

    boolean readsCounts(Expr formula) {
        return formula.contains(movingWithJumps::contains);
    }

    static List<Expr> joined(List<Expr> first, List<Expr> second, List<Expr> third) {
        return Stream.of(first, second, third).flatMap(List::stream).toList();
    }
}
