package episweep.epidemics.longrun;

import episweep.epidemics.infection.Cancellation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.late.LateModel;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Start;
import episweep.numerics.linear.Vectors;
import episweep.numerics.shooting.TimeWindow;
import episweep.numerics.shooting.VariationalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The equations w′ = (μ·F(t) − V(t))·w of a trace of infection about the periodic disease-free state. The trace is
 * written w = exp(L)·z, where z keeps its sum and L takes the growth. So nothing overflows, and the steps need only follow
 * the shares z of the infected compartments. The observed state is z, and then L.
 */
final class TraceEquations {
    /** That of the problem, which callers multiply. */
    static final double TOLERANCE = 1e-8;

    /** The uninfected are measured in this share of their number, so that one absolute tolerance serves them and L. */
    private static final double SHARE_IN_UNIT = 1e-3;

    private static final Expr MULTIPLIER = Expr.symbol("$multiplier");
    private static final Expr UNIT = Expr.symbol("$unit");
    private static final Expr LOGARITHM = Expr.symbol("$logarithm");

    private final LateModel model;
    private final Epidemic epidemic;
    private final Problem healthy;
    private final List<Expr> state;
    private final int[] spreading;

    /** The uninfected that are variables. Where they do not feel the forcing, they are parameters. */
    private final int[] followed;

    /** The z of each compartment that spreads. */
    private final Map<Expr, Expr> shares = new LinkedHashMap<>();

    /** A point, with the μ to try there. */
    record Trial(PeriodicPoint point, double multiplier) {}

    TraceEquations(LateModel model, DiseaseFreeOrbit orbit, BitSet spreading) {
        this.model = model;
        this.spreading = Vectors.indices(spreading);
        epidemic = model.epidemic();
        healthy = orbit.problem;
        state = healthy.symbols();
        followed = IntStream.range(0, epidemic.size)
                .filter(i -> orbit.isForced && !epidemic.infected.get(i))
                .toArray();
        spreading.stream().forEach(i -> shares.put(state.get(i), Expr.symbol("$share of " + epidemic.name(i))));
    }

    Problem problem() {
        List<Problem.Variable> variables = traceVariables();
        List<Expr> observed = variables.stream().map(Problem.Variable::symbol).toList();
        List<Expr> rates = withoutInfection(healthy.rates());
        for (int i : followed) {
            variables.add(new Problem.Variable(state.get(i), rates.get(i).over(UNIT)));
        }
        List<Expr> parameters = new ArrayList<>(healthy.parameters());
        state.forEach(compartment -> parameters.add(resting(compartment)));
        parameters.addAll(List.of(MULTIPLIER, UNIT));
        List<Problem.Event> events =
                model.problem().events().stream().map(this::linearized).toList();
        return healthy.with(variables, parameters, events)
                .observing(new Observables(observed, List.of()))
                .withTolerance(TOLERANCE);
    }

    /** For a {@link TimeWindow} of some periods: a trace that is spread evenly over a range of the spreading. */
    Start start(Trial trial, int periods, int from, int to) {
        double[] compartments = trial.point.state;
        double unit = SHARE_IN_UNIT * trial.point.scale();
        double[] own = Arrays.copyOf(compartments, compartments.length + 2);
        own[compartments.length] = trial.multiplier;
        own[compartments.length + 1] = unit;
        double[] initial = new double[spreading.length + 1 + followed.length];
        Arrays.fill(initial, from, to, 1.0 / (to - from));
        for (int k = 0; k < followed.length; k++) {
            initial[spreading.length + 1 + k] = compartments[followed[k]] / unit;
        }
        return new Start(trial.point.parameters(TOLERANCE, periods, own), initial);
    }

    private List<Problem.Variable> traceVariables() {
        List<Expr> rates = Arrays.stream(spreading)
                .mapToObj(i -> MULTIPLIER
                        .times(epidemic.newInfections().get(i))
                        .plus(epidemic.transitions().get(i)))
                .toList();
        List<Expr> linear = linearized(Cancellation.avoided(model.withWaves(rates), state));
        List<Expr> z = List.copyOf(shares.values());
        Expr growth = Expr.sum(linear).over(Expr.sum(z).plus(Expr.constant(Double.MIN_NORMAL)));
        List<Expr> regrowthSums = withoutInfection(Expr.substitute(epidemic.regrowthSums(), shares));
        List<Problem.Variable> variables = new ArrayList<>();
        for (int k = 0; k < z.size(); k++) {
            Expr rate = z.size() == 1 ? Expr.ZERO : linear.get(k).minus(growth.times(z.get(k)));
            // A stage of fixed length goes below zero until its made-up history has passed.
            variables.add(
                    z.size() == 1 || epidemic.hasDelays()
                            ? new Problem.Variable(z.get(k), rate)
                            : new Problem.Variable(z.get(k), rate, false, regrowthSums.get(spreading[k])));
        }
        variables.add(new Problem.Variable(LOGARITHM, growth));
        return variables;
    }

    private Problem.Event linearized(Problem.Event event) {
        List<Expr> plain = withoutInfection(event.values());
        List<Expr> linear = linearized(event.values());
        List<Expr> targets = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        for (int k = 0; k < plain.size(); k++) {
            Expr target = event.targets().get(k);
            Expr share = shares.get(target);
            if (share != null) {
                targets.add(share);
                values.add(linear.get(k));
            } else if (!state.contains(target) || isFollowed(state.indexOf(target))) {
                targets.add(target);
                values.add(state.contains(target) ? plain.get(k).over(UNIT) : plain.get(k));
            }
        }
        return new Problem.Event(event.condition(), event.first(), event.period(), targets, values);
    }

    /** The parts of formulas that are linear in the trace, over its present size. */
    private List<Expr> linearized(List<Expr> formulas) {
        Map<Expr, Expr> directions = new HashMap<>(shares);
        for (Expr node : Expr.postOrder(formulas)) {
            Expr share = node.op() == Op.DELAY ? shares.get(node.arg(0)) : null;
            if (share != null) {
                Expr change = LOGARITHM.apply(Op.DELAY, node.arg(1)).minus(LOGARITHM);
                directions.put(node, share.apply(Op.DELAY, node.arg(1)).times(change.apply(Op.EXP)));
            }
        }
        return withoutInfection(VariationalEquations.derivatives(formulas, directions));
    }

    private List<Expr> withoutInfection(List<Expr> formulas) {
        Map<Expr, Expr> values = new HashMap<>();
        for (Expr node : Expr.postOrder(formulas)) {
            Expr read = node.op() == Op.DELAY ? node.arg(0) : node;
            int i = read.op() == Op.SYMBOL ? state.indexOf(read) : -1;
            if (i >= 0) {
                values.put(
                        node, epidemic.infected.get(i) ? Expr.ZERO : isFollowed(i) ? UNIT.times(node) : resting(read));
            }
        }
        return Expr.substitute(formulas, values);
    }

    private boolean isFollowed(int compartment) {
        return Arrays.binarySearch(followed, compartment) >= 0;
    }

    private static Expr resting(Expr compartment) {
        return Expr.symbol("$resting " + compartment.name());
    }
}
