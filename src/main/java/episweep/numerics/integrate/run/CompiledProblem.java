package episweep.numerics.integrate.run;

import static episweep.numerics.integrate.Problem.concat;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.events.Discontinuities;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.integrate.events.FormulasWithSlopes;
import episweep.numerics.integrate.events.LockedIntegrands;
import episweep.numerics.integrate.events.StateSwitches;
import episweep.numerics.integrate.events.TimeSwitch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A problem prepared for the steppers. Its <i>unknowns</i> are the variables followed by the integrals. Threads share it. */
public final class CompiledProblem {
    /** The parameter by which a run multiplies both of the problem's tolerances. The problem's formulas may read it. */
    public static final Expr TOLERANCE_FACTOR = Expr.symbol("$tolerance factor");

    /** A trough counts as a wave if it lies this share below the crest before it. */
    private static final double WAVE_DEPTH = 0.05;

    public final Problem problem;
    public final int variables;
    public final int unknowns;
    public final List<Expr> symbols;

    /** The problem's parameters, then the locks of the integrands, the tolerance factor, and last {@link Discontinuities#MIDPOINT}. */
    public final List<Expr> parameters;

    public final Expr relativeTolerance;
    public final Expr absoluteTolerance;

    /** How many of its tolerances a variable must fall from a crest, for the trough to count. */
    public final double troughDepth;

    /** The rate of each unknown, as it is within an interval. */
    public final List<Expr> rateFormulas;

    /** The formulas whose peaks are wanted. */
    public final FormulasWithSlopes peaks;

    /** The formulas near whose zeros a watcher must see the steps. */
    public final FormulasWithSlopes triggers;

    public final boolean[] signed;
    public final Events events;

    /** Whether a formula can peak where its slopes at a step's ends do not show it: it has a switch, or reads the time. */
    final boolean[] irregularPeak;

    final Formulas rates;

    /** The values that the {@link LockedIntegrands} are to hold from now on. */
    final Formulas locks;

    /** For each unknown a row: the derivatives of its rate by each variable, and then by time. */
    public final Lazy<List<Expr>> jacobianFormulas;

    final Lazy<Formulas> jacobian;

    /** The absolute tolerance and the longest step. */
    final Formulas limits;

    final Lazy<Underflow> underflow;
    final StateSwitches stateSwitches;
    final double[] sampleTimes;
    final Formulas observedState;
    final Formulas readings;
    final List<Formulas> watched;

    /** For each watch, whether it has {@link #triggers}. One that can jump within a step would be no guide. */
    final boolean[] triggered;

    final Lazy<Formulas> diagnostics;

    private final List<Expr> timeSwitches;

    public CompiledProblem(Problem problem) {
        this.problem = problem;
        Observables observed = problem.observables();
        symbols = problem.symbols();
        variables = symbols.size();
        unknowns = variables + observed.integrals().size();

        relativeTolerance = TOLERANCE_FACTOR.times(problem.relativeTolerance());
        absoluteTolerance = TOLERANCE_FACTOR.times(problem.absoluteTolerance());
        troughDepth = WAVE_DEPTH / problem.relativeTolerance();
        signed = new boolean[unknowns];
        for (int i = 0; i < unknowns; i++) {
            signed[i] = i >= variables || problem.variables().get(i).signed();
        }

        Discontinuities discontinuities = new Discontinuities(symbols);
        List<Expr> writtenRates = Discontinuities.withoutMod(concat(problem.rates(), observed.integrals()));
        List<Expr> frozenRates = discontinuities.frozen(writtenRates);
        List<Expr> ofVariables = frozenRates.subList(0, variables);
        List<Expr> integrands = frozenRates.subList(variables, unknowns);
        LockedIntegrands locked =
                LockedIntegrands.of(integrands, ofVariables, discontinuities, problem.absoluteTolerance());
        parameters = concat(
                concat(problem.parameters(), locked.locks()), List.of(TOLERANCE_FACTOR, Discontinuities.MIDPOINT));
        locks = compile(locked.switches());
        rateFormulas = withGuardedRoots(concat(ofVariables, locked.integrands()));
        rates = compile(rateFormulas);
        jacobianFormulas = new Lazy<>(() -> Derivatives.jacobian(rateFormulas, concat(symbols, List.of(Expr.TIME))));
        jacobian = new Lazy<>(() -> compile(jacobianFormulas.get()));

        List<Expr> writtenPeaks = Discontinuities.withoutMod(observed.peaks());
        List<Expr> peakFormulas = withGuardedRoots(discontinuities.frozen(writtenPeaks));
        peaks = FormulasWithSlopes.of(peakFormulas, peakFormulas, symbols, parameters);
        irregularPeak = new boolean[peaks.count()];
        for (int k = 0; k < irregularPeak.length; k++) {
            Expr peak = peakFormulas.get(k);
            irregularPeak[k] = peak.contains(Expr.TIME::equals)
                    || !discontinuities.stateSwitches(List.of(peak)).isEmpty();
        }

        events = new Events(problem, parameters);
        watched = observed.watches().stream()
                .map(watch -> compile(watch.formulas()))
                .toList();
        triggered = new boolean[watched.size()];
        List<Expr> smooth = new ArrayList<>();
        for (int k = 0; k < triggered.length; k++) {
            List<Expr> own = discontinuities.frozen(
                    Discontinuities.withoutMod(observed.watches().get(k).triggers()));
            triggered[k] = !own.isEmpty() && discontinuities.stateSwitches(own).isEmpty();
            smooth.addAll(triggered[k] ? withGuardedRoots(own) : List.of());
        }
        triggers = FormulasWithSlopes.of(smooth, smooth, symbols, parameters);
        List<Expr> writtenWatches = Discontinuities.withoutMod(observed.watches().stream()
                .flatMap(watch -> watch.formulas().stream())
                .toList());
        timeSwitches = discontinuities.timeSwitches(
                concat(concat(writtenRates, writtenPeaks), concat(events.switches, writtenWatches)));
        List<Expr> located = discontinuities.stateSwitches(
                concat(discontinuities.frozen(events.switches), concat(integrands, locked.switches())));
        stateSwitches = new StateSwitches(located, symbols, parameters);
        Expr maxStep = discontinuities.maxStep(
                concat(concat(rateFormulas, peakFormulas), concat(located, discontinuities.frozen(writtenWatches))));
        limits = compile(List.of(absoluteTolerance, maxStep));

        sampleTimes =
                observed.sampleTimes().stream().mapToDouble(Double::doubleValue).toArray();
        observedState = compile(observed.state());
        readings = compile(observed.readings());
        diagnostics = new Lazy<>(() -> compile(observed.diagnostics()));
        underflow = new Lazy<>(() -> new Underflow(this));
    }

    /** New searches for the switches of time, which the runs of one thread may share. */
    public List<TimeSwitch> timeSwitches() {
        return TimeSwitch.of(timeSwitches, parameters, problem.end());
    }

    /** Whether an unknown is set to zero once it is within {@link Underflow#LEAST} of it. */
    public boolean underflows(int unknown) {
        return !signed[unknown] || hasErrorScale(unknown);
    }

    public boolean hasErrorScale(int unknown) {
        return unknown < variables
                && !problem.variables().get(unknown).errorScale().is(0);
    }

    /** Whether every step must be looked into, and not only those that the lanes flag. */
    boolean watchesEveryStep() {
        boolean watches = !stateSwitches.isEmpty();
        for (boolean irregular : irregularPeak) {
            watches |= irregular;
        }
        return watches;
    }

    private Formulas compile(List<Expr> formulas) {
        return new Formulas(formulas, symbols, parameters);
    }

    /** A stage may dip below zero where the solution does not, so under a root a variable is read as at least 0. */
    private List<Expr> withGuardedRoots(List<Expr> formulas) {
        Map<Expr, Expr> clipped = new HashMap<>();
        for (int i = 0; i < variables; i++) {
            Expr x = symbols.get(i);
            clipped.put(x, signed[i] ? x : Expr.choose(x.apply(Op.LESS, Expr.ZERO), Expr.ZERO, x));
        }
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            List<Expr> guarded = new ArrayList<>(args);
            if (node.isRoot()) {
                guarded.set(0, args.get(0).substitute(clipped));
            }
            return node.with(guarded);
        });
    }
}
