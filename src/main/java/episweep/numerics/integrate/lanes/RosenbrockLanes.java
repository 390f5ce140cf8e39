package episweep.numerics.integrate.lanes;

import static episweep.input.expression.Expr.ONE;
import static episweep.input.expression.Expr.ZERO;
import static episweep.input.expression.Expr.choose;
import static episweep.input.expression.Expr.constant;
import static episweep.numerics.integrate.lanes.LaneRows.LAST;
import static episweep.numerics.integrate.lanes.LaneRows.fma;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneMemory.Row;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.step.Rosenbrock;
import episweep.numerics.linear.SymbolicLu;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The stages of {@link Rosenbrock} in lanes. Each solves (I/(γh) − J)·increment = rates + coupling, by an LU that is
 * written out for the sparsity of the Jacobian J. Until the last pass, the rows of the slopes hold the increments.
 */
final class RosenbrockLanes implements LaneMethod {
    /** The row of the part of a stage's right-hand side that comes from the earlier increments and from time. */
    private static final int COUPLING = LAST;

    /** The row of the rate's derivative by time. */
    private static final int BY_TIME = LAST + 1;

    /** An LU of more multiply-adds than this takes seconds to compile, and is left to the loops of the plain stepper. */
    private static final int MOST_UPDATES = 20_000;

    /** Vector code compiles ten times more slowly than scalar code, which factors of more entries do not repay. */
    private static final int MOST_ENTRIES_FOR_VECTORS = 300;

    /**
     * Where compartments only pass people on, no pivot is below 1/(γh). Growth can cancel one, at one length of step. If
     * it falls below this share of 1/(γh), too many digits are lost, and the step is rejected for a shorter one.
     */
    private static final double LEAST_PIVOT = 1e-5;

    private final LaneRows rows;
    private final boolean readsTime;
    private final Row inverseLength;

    /** 1/(γh). */
    private final Expr diagonal;

    private final List<Expr> byTime = new ArrayList<>();
    private final Optional<SymbolicLu> factors;

    private RosenbrockLanes(CompiledProblem system, Kernel kernel) {
        readsTime = system.rateFormulas.stream().anyMatch(rate -> rate.uses(Op.TIME));
        rows = new LaneRows(system, kernel, readsTime ? 1 : 0);
        inverseLength = rows.memory.row();
        diagonal = constant(1 / Rosenbrock.GAMMA).times(ONE.over(rows.length.symbol()));
        factors = SymbolicLu.of(matrix(), MOST_UPDATES);
    }

    /** Empty if the system is too large and dense. That does not depend on the kernel. */
    static Optional<LaneStep> step(CompiledProblem system, Kernel kernel) {
        RosenbrockLanes method = new RosenbrockLanes(system, kernel);
        return method.factors.flatMap(lu -> kernel.isVector() && lu.size() > MOST_ENTRIES_FOR_VECTORS
                ? step(system, Kernel.SCALAR)
                : Optional.of(new LaneStep(method.rows, method)));
    }

    /** I/(γh) − J at the start of the step. It also notes the derivatives by time. */
    private List<Map<Integer, Expr>> matrix() {
        int variables = rows.system.variables;
        List<Expr> negated = rows.system.jacobianFormulas.get().stream()
                .map(derivative -> finite(derivative).negated())
                .toList();
        Iterator<Expr> entries = rows.onRows(negated, rows.start, false).iterator();
        List<Map<Integer, Expr>> matrix = new ArrayList<>();
        for (int i = 0; i < rows.system.unknowns; i++) {
            Map<Integer, Expr> row = new HashMap<>();
            for (int j = 0; j < variables; j++) {
                Expr entry = entries.next();
                if (!entry.is(0)) {
                    row.put(j, entry);
                }
            }
            row.put(i, diagonal.plus(row.getOrDefault(i, ZERO)));
            matrix.add(row);
            byTime.add(entries.next().negated());
        }
        return matrix;
    }

    /** An infinite slope, as of a root at zero, is left out: the error estimate still holds the step. */
    private static Expr finite(Expr derivative) {
        boolean singular = Stream.of(Op.DIVIDE, Op.POWER, Op.LOG, Op.EXP).anyMatch(derivative::uses);
        Expr isFinite = derivative.apply(Op.ABS).apply(Op.LESS, constant(Double.POSITIVE_INFINITY));
        return singular ? choose(isFinite, derivative, ZERO) : derivative;
    }

    @Override
    public double[] nodes() {
        return Rosenbrock.NODES;
    }

    @Override
    public List<Pass> passes() {
        int count = rows.system.unknowns;
        List<Assignment> factoring = new ArrayList<>();
        List<Assignment> increments = increments(factor(factoring));
        Expr from = rows.ifAccepted(rows.trial(), rows.value());
        List<Assignment> opening = List.of(
                rows.value().set(from),
                rows.trial().set(from),
                rows.slope(COUPLING).set(ZERO));
        List<Pass> passes =
                new ArrayList<>(List.of(new Pass(opening, 0, count), Pass.once(factoring), Pass.once(increments)));
        for (int s = 1; s < Rosenbrock.STAGES; s++) {
            passes.add(new Pass(stage(s), 0, count));
            passes.add(new Pass(increments, s, 0));
        }
        passes.add(new Pass(closing(), 0, count));
        return passes;
    }

    /** Adds all that is worked out once a step to a program, and returns the factors as it stores them. */
    private SymbolicLu factor(List<Assignment> program) {
        Map<Expr, Expr> stored = new HashMap<>();
        SymbolicLu lu = factors.orElseThrow()
                .withEntries(entry -> entry.args().isEmpty()
                        ? entry
                        : stored.computeIfAbsent(entry, formula -> {
                            Row row = rows.memory.row();
                            program.add(row.set(formula));
                            return row.symbol();
                        }));
        Expr reciprocals = Expr.sum(factors.orElseThrow().reciprocalPivots().stream()
                .distinct()
                .map(reciprocal -> reciprocal.apply(Op.ABS))
                .toList());
        Expr sound = reciprocals.times(diagonal).apply(Op.LESS, constant(1 / LEAST_PIVOT));
        program.add(rows.errorSum.set(choose(sound, ZERO, constant(Double.POSITIVE_INFINITY))));
        program.add(inverseLength.set(ONE.over(rows.length.symbol())));
        for (int i = 0; i < byTime.size(); i++) {
            if (!byTime.get(i).is(0)) {
                Expr first = rows.length.symbol().times(Rosenbrock.TIME_WEIGHTS[0]);
                program.add(rows.slopeOf(i, BY_TIME).set(byTime.get(i)));
                program.add(rows.slopeOf(i, COUPLING).set(first.times(byTime.get(i))));
            }
        }
        return lu;
    }

    /** Shifted by s rows, they write the increments of stage s. */
    private List<Assignment> increments(SymbolicLu lu) {
        List<Expr> rates = rows.rates();
        List<Expr> solution = lu.solve(IntStream.range(0, rates.size())
                .mapToObj(i -> rates.get(i).plus(rows.slopeOf(i, COUPLING).symbol()))
                .toList());
        return IntStream.range(0, rates.size())
                .mapToObj(i -> rows.memory.shifted(rows.slopeOf(i, 0)).set(solution.get(i)))
                .toList();
    }

    private List<Assignment> stage(int s) {
        Expr coupling = rows.combination(Rosenbrock.COUPLING[s]).times(inverseLength.symbol());
        if (readsTime && Rosenbrock.TIME_WEIGHTS[s] != 0) {
            Expr weight = rows.length.symbol().times(Rosenbrock.TIME_WEIGHTS[s]);
            coupling = fma(weight, rows.slope(BY_TIME).symbol(), coupling);
        }
        return List.of(
                rows.trial().set(rows.value().symbol().plus(rows.combination(Rosenbrock.STATE_WEIGHTS[s]))),
                rows.slope(COUPLING).set(coupling));
    }

    /** The end of the step, and the slopes of its cubic at both ends, which with the values there determine it. */
    private List<Assignment> closing() {
        Expr to = rows.trial().symbol().plus(rows.slope(Rosenbrock.STAGES - 1).symbol());
        Expr change = to.minus(rows.value().symbol());
        Expr quadratic = rows.combination(Rosenbrock.DENSE_QUADRATIC);
        Expr cubic = rows.combination(Rosenbrock.DENSE_CUBIC);
        return List.of(
                rows.slope(LAST).set(change.minus(quadratic).minus(cubic).times(inverseLength.symbol())),
                rows.slope(0).set(change.plus(quadratic).times(inverseLength.symbol())),
                rows.trial().set(to));
    }

    @Override
    public Expr errorRate() {
        return rows.slope(Rosenbrock.STAGES - 1).symbol().times(inverseLength.symbol());
    }

    @Override
    public double[] denseWeights() {
        return new double[0];
    }

    @Override
    public boolean hasKinks() {
        return true;
    }
}
