package episweep.numerics.integrate;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Problem.Conditional;
import episweep.numerics.integrate.Problem.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A problem prepared for the steppers. Its unknowns are the variables followed by the integrals. Threads share it. */
final class Equations {
    /** The least absolute tolerance: well above the subnormal numbers, which are slow and have few digits. */
    static final double LEAST_TOLERANCE = 1e-290;

    /** A non-negative variable below this is set to zero. */
    static final double VANISHING = 1e-280;

    final Problem problem;
    final int variables;
    final int size;

    /** The problem's parameters, then {@link Forcing#LEG}. */
    final List<Expr> parameters;

    /** The variables, then a symbol for the slope of each. */
    final List<Expr> motion;

    final List<Expr> rateFormulas;
    final Formulas rates;

    /** For each unknown, the absolute tolerance that it has at a state. */
    final List<Expr> floorFormulas;

    final Formulas floors;

    /** Each formula of {@link Problem#peaks}, then the slope of each, from a {@link #motion}. */
    final List<Expr> signalFormulas;

    final Formulas signals;

    /** Whether a peak may lie where the slopes at a step's ends do not tell of it. */
    final boolean[] rough;

    final boolean[] signed;
    final double[] sampleTimes;
    final List<Expr> timeSwitches;

    /** The absolute tolerance and the pace of the forcing. */
    final Formulas scales;

    final Events events;

    private @Nullable Formulas jacobian;

    Equations(Problem problem) {
        this.problem = problem;
        List<Expr> symbols = problem.symbols();
        variables = symbols.size();
        size = variables + problem.integrals().size();
        parameters = joined(problem.parameters(), List.of(Forcing.LEG));
        motion = joined(
                symbols,
                symbols.stream().map(x -> Expr.symbol("$slope " + x.name())).toList());
        signed = new boolean[size];
        for (int i = 0; i < size; i++) {
            signed[i] = i >= variables || problem.variables().get(i).signed();
        }
        sampleTimes =
                problem.sampleTimes().stream().mapToDouble(Double::doubleValue).toArray();

        Forcing forcing = new Forcing(symbols);
        List<Expr> written = Forcing.withoutMod(
                joined(problem.variables().stream().map(Variable::rate).toList(), problem.integrals()));
        rateFormulas = guarded(forcing.frozen(written));
        rates = new Formulas(rateFormulas, symbols, parameters);
        floorFormulas = floorFormulas();
        floors = new Formulas(floorFormulas, symbols, parameters);

        List<Expr> writtenPeaks = Forcing.withoutMod(problem.peaks());
        List<Expr> peaks = guarded(forcing.frozen(writtenPeaks));
        signalFormulas = joined(peaks, alongMotion(peaks, motion.subList(variables, 2 * variables)));
        signals = new Formulas(signalFormulas, motion, parameters);
        rough = new boolean[peaks.size()];
        for (int k = 0; k < rough.length; k++) {
            rough[k] = peaks.get(k).contains(Expr.TIME::equals)
                    || !forcing.stateSwitches(List.of(peaks.get(k))).isEmpty();
        }

        List<Expr> conditions = Forcing.withoutMod(problem.events().stream()
                .map(event -> event.trigger() instanceof Conditional when ? when.condition() : Expr.ZERO)
                .toList());
        // An equality holds for an instant, which the change of a ≥ b finds even where no double makes it exact.
        List<Expr> crossings = Expr.postOrder(conditions).stream()
                .filter(Forcing::jumps)
                .map(node -> node.op() == Op.EQUAL ? node.arg(0).apply(Op.GREATER_EQUAL, node.arg(1)) : node)
                .toList();
        timeSwitches = forcing.switches(joined(joined(written, writtenPeaks), crossings));
        List<Expr> watched = forcing.frozen(joined(crossings, written.subList(variables, size)));
        events = new Events(this, instants(conditions, written), forcing.stateSwitches(watched));
        Expr pace = forcing.pace(joined(joined(rateFormulas, peaks), forcing.stateSwitches(watched)));
        scales = new Formulas(List.of(problem.absoluteTolerance(), pace), symbols, parameters);
    }

    /** For each unknown a row: the derivatives of its rate by each variable, and then by time. */
    synchronized Formulas jacobian() {
        if (jacobian == null) {
            List<Expr> by = joined(problem.symbols(), List.of(Expr.TIME));
            jacobian = new Formulas(Derivatives.jacobian(rateFormulas, by), problem.symbols(), parameters);
        }
        return jacobian;
    }

    /** Whether every step must be looked into, and not only those that the lanes flag. */
    boolean watchesEveryStep() {
        for (boolean hidden : rough) {
            if (hidden) {
                return true;
            }
        }
        return events.watchesState();
    }

    /** The rate at which each formula changes while the variables have these slopes. */
    List<Expr> alongMotion(List<Expr> formulas, List<Expr> slopes) {
        List<Expr> total = new ArrayList<>(Derivatives.of(formulas, Expr.TIME));
        for (int i = 0; i < variables; i++) {
            List<Expr> partial = Derivatives.of(formulas, motion.get(i));
            for (int k = 0; k < total.size(); k++) {
                total.set(k, total.get(k).plus(partial.get(k).times(slopes.get(i))));
            }
        }
        return total;
    }

    static List<Expr> joined(List<Expr> first, List<Expr> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private List<Expr> floorFormulas() {
        List<Expr> formulas = new ArrayList<>();
        Expr plain = problem.absoluteTolerance();
        for (int i = 0; i < size; i++) {
            Expr company = i < variables ? problem.variables().get(i).company() : Expr.ZERO;
            // Between waves the infected can fall to 1e-111, and a fixed floor would erase the next wave. No floor at
            // all would stall a chain of stages that starts from zero, so the floor follows the variable's company.
            Expr following = Expr.of(
                    Op.FMA,
                    company.apply(Op.ABS),
                    Expr.constant(1e-3 * problem.relativeTolerance()),
                    Expr.constant(LEAST_TOLERANCE));
            formulas.add(company.is(0) ? plain : Expr.choose(following.apply(Op.LESS, plain), following, plain));
        }
        return formulas;
    }

    /** A stage may dip below zero where the solution does not, and S^0.9 must survive that. */
    private List<Expr> guarded(List<Expr> formulas) {
        Map<Expr, Expr> clipped = new HashMap<>();
        for (Variable variable : problem.variables()) {
            Expr x = variable.symbol();
            if (!variable.signed()) {
                clipped.put(x, Expr.choose(x.apply(Op.LESS, Expr.ZERO), Expr.ZERO, x));
            }
        }
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            boolean whole = node.op() == Op.POWER
                    && node.arg(1).op() == Op.CONSTANT
                    && node.arg(1).value() == Math.rint(node.arg(1).value());
            if ((node.op() != Op.POWER && node.op() != Op.SQRT) || whole) {
                return node.with(args);
            }
            List<Expr> safe = new ArrayList<>(args);
            safe.set(0, args.get(0).substitute(clipped));
            return node.with(safe);
        });
    }

    /** The conditions, with an equality true for as long as rounding of the time could hide it. */
    private List<Expr> instants(List<Expr> conditions, List<Expr> slopes) {
        Set<Expr> moving = Expr.containing(conditions, node -> node.op() == Op.TIME || motion.contains(node));
        return Expr.rewrite(conditions, (Expr node, List<Expr> args) -> {
            if (node.op() != Op.EQUAL || !moving.contains(node)) {
                return node.with(args);
            }
            Expr gap = args.get(0).minus(args.get(1));
            Expr drift = alongMotion(List.of(gap), slopes).get(0).times(Expr.TIME);
            Expr slack = drift.apply(Op.ABS).plus(args.get(0).apply(Op.ABS)).times(1e-13);
            return gap.apply(Op.ABS).apply(Op.LESS_EQUAL, slack);
        });
    }
}
