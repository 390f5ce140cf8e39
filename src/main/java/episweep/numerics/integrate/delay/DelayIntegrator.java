package episweep.numerics.integrate.delay;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Variable;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.SteppingLoop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Solves a problem with constant delays, one run at a time. An undefined lag fails its run. Threads may share it. */
public final class DelayIntegrator implements Integrator {
    private final CompiledProblem system;
    private final ErrorNorm norm;
    private final int stepBudget;
    private final Formulas lags;

    /** For each delayed value, the variable whose past it is. */
    private final int[] sources;

    public DelayIntegrator(Problem problem, int stepBudget) {
        this.stepBudget = stepBudget;
        List<Expr> delayed = problem.delayedValues();
        Map<Expr, Expr> symbols = new LinkedHashMap<>();
        delayed.forEach(value -> symbols.put(value, Expr.symbol("$past " + symbols.size())));
        Problem named = problem.rewritten(formulas -> Expr.substitute(formulas, symbols));
        List<Variable> added = symbols.values().stream()
                .map(symbol -> new Variable(symbol, Expr.ZERO))
                .toList();
        system = new CompiledProblem(
                named.with(Problem.concat(named.variables(), added), named.parameters(), named.events()));
        norm = new ErrorNorm(system);
        // A lag such as a − b may be below zero by rounding.
        List<Expr> lagFormulas = delayed.stream()
                .map(value -> value.arg(1).apply(Op.MAX, Expr.ZERO))
                .toList();
        lags = new Formulas(lagFormulas, List.of(), problem.parameters());
        sources = delayed.stream()
                .mapToInt(value -> system.symbols.indexOf(value.arg(0)))
                .toArray();
    }

    @Override
    public List<Solution> solve(List<Start> starts, double toleranceFactor) {
        return starts.stream()
                .map(start -> finish(newRun(start, toleranceFactor)).solution())
                .toList();
    }

    DelayRun newRun(Start start, double toleranceFactor) {
        double[] lagValues = lags.evaluate(0, start.initial(), start.parameters());
        return new DelayRun(system, start, toleranceFactor, stepBudget, sources, lagValues);
    }

    DelayRun finish(DelayRun run) {
        if (run.begin()) {
            SteppingLoop.finish(run, norm, false, method -> new DelayStepper(run, method, norm.of(run)));
        }
        return run;
    }
}
